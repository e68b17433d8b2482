using System.ComponentModel;

namespace TypedTools.Benchmarks;

// The tools that are offered but never called.
internal static partial class Shop
{
    [Tool, Description("Searches the catalogue by keyword.")]
    public static string SearchProducts(string query, int limit = 10) => $"{query} {limit}";

    [Tool, Description("Gets one product.")]
    public static string GetProduct(string sku) => $"{sku}";

    [Tool, Description("Lists the categories under a parent.")]
    public static string ListCategories(string? parent = null) => $"{parent}";

    [Tool, Description("Counts the stock of a product in a warehouse.")]
    public static string CheckStock(string sku, string warehouse) => $"{sku} {warehouse}";

    [Tool, Description("Gets the price of a product in a currency.")]
    public static string GetPrice(string sku, string currency) => $"{sku} {currency}";

    [Tool, Description("Adds a product to a cart.")]
    public static string AddToCart(Guid cart, string sku, int quantity = 1) => $"{cart} {sku} {quantity}";

    [Tool, Description("Removes a product from a cart.")]
    public static string RemoveFromCart(Guid cart, string sku) => $"{cart} {sku}";

    [Tool, Description("Applies a coupon to a cart.")]
    public static string ApplyCoupon(Guid cart, string code) => $"{cart} {code}";

    [Tool, Description("Quotes the cost of shipping a cart.")]
    public static string QuoteShipping(Guid cart, Address address) => $"{cart} {address}";

    [Tool, Description("Says where an order is.")]
    public static string TrackOrder(Guid order) => $"{order}";

    [Tool, Description("Cancels an order that has not shipped.")]
    public static string CancelOrder(Guid order, string reason) => $"{order} {reason}";

    [Tool, Description("Refunds all or part of an order.")]
    public static string RefundOrder(Guid order, decimal? amount = null) => $"{order} {amount}";

    [Tool, Description("Lists a customer's recent orders.")]
    public static string ListOrders(string customer, int days = 30) => $"{customer} {days}";

    [Tool, Description("Finds a customer by email address.")]
    public static string FindCustomer(string email) => $"{email}";

    [Tool, Description("Changes where an order is sent.")]
    public static string ChangeAddress(Guid order, Address address) => $"{order} {address}";

    [Tool, Description("Opens a support ticket.")]
    public static string OpenTicket(string subject, string body, Priority priority) => $"{subject} {body} {priority}";

    [Tool, Description("Closes a support ticket.")]
    public static string CloseTicket(long ticket, bool solved) => $"{ticket} {solved}";

    [Tool, Description("Sends an email.")]
    public static string SendEmail(string[] recipients, string subject, string body) => $"{recipients} {subject} {body}";

    [Tool, Description("Converts an amount between currencies.")]
    public static string ConvertCurrency(decimal amount, string source, string target) => $"{amount} {source} {target}";

    [Tool, Description("Lists the reviews of a product.")]
    public static string ListReviews(string sku, int? stars = null) => $"{sku} {stars}";

    [Tool, Description("Adds a review to a product.")]
    public static string AddReview(string sku, int stars, string text) => $"{sku} {stars} {text}";

    [Tool, Description("Hides a review from the shop.")]
    public static string HideReview(long review) => $"{review}";

    [Tool, Description("Gives a ticket to a colleague.")]
    public static string AssignTicket(long ticket, string assignee) => $"{ticket} {assignee}";

    [Tool, Description("Raises the priority of a ticket.")]
    public static string EscalateTicket(long ticket, Priority priority) => $"{ticket} {priority}";

    [Tool, Description("Searches the help articles.")]
    public static string SearchHelp(string question, int limit = 5) => $"{question} {limit}";

    [Tool, Description("Books a call with a customer.")]
    public static string BookCall(string customer, DateTimeOffset start, int minutes) => $"{customer} {start} {minutes}";

    [Tool, Description("Cancels a booked call.")]
    public static string CancelCall(Guid booking) => $"{booking}";

    [Tool, Description("Lists the free slots of a day.")]
    public static string ListSlots(DateOnly day) => $"{day}";

    [Tool, Description("Makes an invoice.")]
    public static string CreateInvoice(string customer, List<LineItem> items) => $"{customer} {items}";

    [Tool, Description("Sends an invoice to its customer.")]
    public static string SendInvoice(string number) => $"{number}";

    [Tool, Description("Voids an unpaid invoice.")]
    public static string VoidInvoice(string number, string reason) => $"{number} {reason}";

    [Tool, Description("Records a payment against an invoice.")]
    public static string RecordPayment(string number, decimal amount) => $"{number} {amount}";

    [Tool, Description("Gets what a customer owes.")]
    public static string GetBalance(string customer) => $"{customer}";

    [Tool, Description("Gives a customer store credit.")]
    public static string IssueCredit(string customer, decimal amount) => $"{customer} {amount}";

    [Tool, Description("Starts a return.")]
    public static string StartReturn(Guid order, string[] skus) => $"{order} {skus}";

    [Tool, Description("Prints a shipping label.")]
    public static string PrintLabel(Address address, double kilograms) => $"{address} {kilograms}";

    [Tool, Description("Holds stock for an order.")]
    public static string ReserveStock(Guid order, List<LineItem> items) => $"{order} {items}";

    [Tool, Description("Moves stock between warehouses.")]
    public static string MoveStock(string sku, string source, string target, int quantity) => $"{sku} {source} {target} {quantity}";

    [Tool, Description("Sets the price of a product.")]
    public static string SetPrice(string sku, decimal price) => $"{sku} {price}";

    [Tool, Description("Takes a product off sale.")]
    public static string RetireProduct(string sku) => $"{sku}";

    [Tool, Description("Adds tags to a customer.")]
    public static string TagCustomer(string customer, string[] tags) => $"{customer} {tags}";

    [Tool, Description("Merges two records of one customer.")]
    public static string MergeCustomers(string kept, string merged) => $"{kept} {merged}";

    [Tool, Description("Subscribes an address to a newsletter.")]
    public static string Subscribe(string email, string list) => $"{email} {list}";

    [Tool, Description("Unsubscribes an address from a newsletter.")]
    public static string Unsubscribe(string email, string? list = null) => $"{email} {list}";

    [Tool, Description("Sums the sales between two days.")]
    public static string ReportSales(DateOnly first, DateOnly last) => $"{first} {last}";

    [Tool, Description("Finds the stores near a point.")]
    public static string FindStores(double latitude, double longitude, double kilometres = 10) => $"{latitude} {longitude} {kilometres}";

    [Tool, Description("Gets a store's opening hours.")]
    public static string GetHours(int store) => $"{store}";
}
