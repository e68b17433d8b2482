using System.Reflection;
using System.Text.Json;
using Microsoft.Extensions.AI;
using static TypedTools.Benchmarks.Shop;

namespace TypedTools.Benchmarks;

/// <summary>The shop's methods, as the libraries that use reflection take them.</summary>
internal static class PeerTools
{
    public static Delegate[] Methods { get; } =
    [
        Calculate, GetWeather, PlaceOrder, SearchProducts, GetProduct, ListCategories, CheckStock, GetPrice, AddToCart,
        RemoveFromCart, ApplyCoupon, QuoteShipping, TrackOrder, CancelOrder, RefundOrder, ListOrders, FindCustomer, ChangeAddress,
        OpenTicket, CloseTicket, SendEmail, ConvertCurrency, ListReviews, AddReview, HideReview, AssignTicket, EscalateTicket,
        SearchHelp, BookCall, CancelCall, ListSlots, CreateInvoice, SendInvoice, VoidInvoice, RecordPayment, GetBalance,
        IssueCredit, StartReturn, PrintLabel, ReserveStock, MoveStock, SetPrice, RetireProduct, TagCustomer, MergeCustomers,
        Subscribe, Unsubscribe, ReportSales, FindStores, GetHours,
    ];

    public static string NameOf(MethodInfo method) => JsonNamingPolicy.SnakeCaseLower.ConvertName(method.Name);

    // By default a result is copied into a JsonElement. Passing it through is faster.
    public static AIFunction ToFunction(Delegate method) => AIFunctionFactory.Create(method, new AIFunctionFactoryOptions
    {
        Name = NameOf(method.Method),
        SerializerOptions = PeerJson.Default.Options,
        MarshalResult = static (result, _, _) => new(result),
    });
}
