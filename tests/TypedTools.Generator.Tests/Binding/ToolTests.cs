using System.ComponentModel.DataAnnotations;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;

namespace TypedTools.Generator.Tests;

public partial class ToolTests
{
    public enum Operation { Add, Subtract, Multiply, Divide }

    [Fact]
    public async Task A_static_method_is_a_tool_with_a_schema_from_its_signature_and_comments()
    {
        Tool tool = MathTools.CalculateTool;

        Assert.Equal(("calculate", "Does arithmetic on two numbers."), (tool.Name, tool.Description));
        Assert.Equal(
            """{"type":"object","properties":{"operation":{"type":"string","enum":["add","subtract","multiply","divide"],"description":"What to do."},"a":{"type":"number","description":"The first number."},"b":{"type":"number"}},"required":["operation","a","b"],"additionalProperties":false}""",
            tool.Schema.Text());
        Assert.Equal("""{"type":"number"}""", tool.OutputSchema.Text());
        Assert.Equal("345", await tool.Answer("""{"operation":"multiply","a":15,"b":23}"""));
        Assert.Same(tool, MathTools.CalculateTool);
        Assert.Same(tool, Assert.Single(MathTools.Tools));
    }

    [Fact]
    public async Task A_ToolException_is_an_error_result()
    {
        ToolResult result = await MathTools.CalculateTool.InvokeAsync("""{"operation":"divide","a":1,"b":0}""".Utf8());

        Assert.Equal((true, "Cannot divide by zero."), (result.IsError, result.Text));
    }

    [Fact]
    public async Task Any_other_exception_reaches_the_caller_even_one_about_an_argument() =>
        await Assert.ThrowsAsync<ArgumentException>(async () => await Results.FailTool.InvokeAsync(default));

    [Fact]
    public async Task An_instance_tool_runs_on_its_instance_and_is_given_the_context_and_the_token()
    {
        var shop = new ShopTools("north");
        using var cancelled = new CancellationTokenSource();
        await cancelled.CancelAsync();

        Assert.Equal(["search_products", "refund"], shop.Tools.Select(tool => tool.Name));
        Assert.Equal("""[{"name":"north é😀","price":10}]""", await shop.SearchTool.Answer("""{"query":"é😀"}"""));
        Assert.Equal("Done.", await shop.RefundTool.Answer($$"""{"orderId":"{{Guid.Empty}}"}""", new() { CallId = "c1" }));
        Assert.Equal("c1", shop.Refunded);
        Assert.DoesNotContain("cancellation", shop.SearchTool.Schema.Text());
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () => await shop.SearchTool.InvokeAsync("""{"query":"a"}""".Utf8(), null, cancelled.Token));
    }

    [Fact]
    public void The_attributes_settings_reach_the_tool_and_unset_hints_stay_unknown()
    {
        var shop = new ShopTools("");

        Assert.Equal((3, false, true, true, null), (shop.SearchTool.MaxCalls, shop.SearchTool.RequiresApproval, shop.SearchTool.IsStrict, shop.SearchTool.IsLazy, shop.SearchTool.Timeout));
        Assert.Equal(new ToolHints { ReadOnly = true }, shop.SearchTool.Hints);
        Assert.Equal((null, true, TimeSpan.FromSeconds(1.5)), (shop.RefundTool.MaxCalls, shop.RefundTool.NeedsApproval(default), shop.RefundTool.Timeout));
        Assert.Equal(new ToolHints { Destructive = true, Idempotent = false }, shop.RefundTool.Hints);
    }

    [Theory]
    [InlineData("text", "a \"b\"")]
    [InlineData("no_text", "null")]
    [InlineData("nothing", "Done.")]
    [InlineData("nothing_later", "Done.")]
    [InlineData("later", "7")]
    [InlineData("own", "own")]
    [InlineData("stream", "[1,2]")]
    [InlineData("parts", "See:")]
    public async Task Each_kind_of_result_reaches_the_model(string name, string expected) => Assert.Equal(expected, await Results.Tools[name].Answer(""));

    [Fact]
    public async Task Media_stays_media()
    {
        Assert.IsType<Media>(Assert.Single((await Results.PictureTool.InvokeAsync(default)).Content));
        Assert.IsType<Media>((await Results.PartsTool.InvokeAsync(default)).Content[1]);
        Assert.True(Results.PictureTool.OutputSchema.IsEmpty);
    }

    [Fact]
    public async Task A_class_from_services_is_resolved_for_each_call()
    {
        int made = 0;
        using ServiceProvider services = new ServiceCollection().AddTransient(_ => new ShopTools($"shop{++made}")).BuildServiceProvider();
        Tool search = ToolSet.FromServices<ShopTools>()["search_products"];

        Assert.Contains("shop1", await search.Answer("""{"query":"a"}""", new() { Services = services }));
        Assert.Contains("shop2", await search.Answer("""{"query":"a"}""", new() { Services = services }));
        Assert.Contains("the call has no services", (await Assert.ThrowsAsync<InvalidOperationException>(() => search.Answer("""{"query":"a"}"""))).Message);
    }

    [Fact]
    public async Task Service_parameters_stay_out_of_the_schema_and_a_missing_one_is_named()
    {
        IServiceCollection registered = new ServiceCollection().AddSingleton(new Product("plain", 0));
        using ServiceProvider some = registered.BuildServiceProvider();
        using ServiceProvider all = registered.AddKeyedSingleton(Operation.Divide, new Product("keyed", 0)).BuildServiceProvider();

        Assert.Equal("""{"type":"object","properties":{},"additionalProperties":false}""", Served.UseTool.Schema.Text());
        Assert.Equal("plain plain keyed True", await Served.UseTool.Answer("{}", new() { Services = all }));
        Assert.Equal(
            $"The tool 'use' needs the service '{typeof(Product)}' with the key 'Divide', but it is not registered.",
            (await Assert.ThrowsAsync<InvalidOperationException>(() => Served.UseTool.Answer("{}", new() { Services = some }))).Message);
    }

    [Fact]
    public void A_structured_output_has_a_schema_and_a_validating_reader()
    {
        OutputFormat<Invoice> format = FormatOf<Invoice>();

        Assert.Equal(("invoice", "A bill."), (format.Name, format.Description));
        Assert.True(format.TryRead("""{"number":"7","total":1.50}""".Utf8(), out Invoice invoice, out _));
        Assert.Equal(new Invoice("7", 1.5m), invoice);
        Assert.False(format.TryRead("""{"number":"7","total":-1}""".Utf8(), out _, out string error));
        Assert.Equal("Invalid answer:\n- total: expected a number from 0 to 100, got -1", error);
    }

    [Fact]
    public async Task A_derived_class_offers_the_tools_that_it_inherits()
    {
        Assert.Equal(["search_products", "refund", "close"], new Outlet().Tools.Select(tool => tool.Name));
        Assert.Contains("outlet", await new Outlet().Tools["search_products"].Answer("""{"query":"a"}"""));
    }

    [Fact]
    public async Task Tools_do_not_change_how_their_type_compares_prints_serializes_or_is_laid_out()
    {
        var counter = new Counter(2);

        Assert.Equal("4", await counter.TwiceTool.Answer(""));
        Assert.Equal(new Counter(2), counter);
        Assert.Equal("Counter { Count = 2 }", counter.ToString());
        Assert.Equal("""{"Count":2}""", JsonSerializer.Serialize(counter));
        Assert.Equal(sizeof(int), Unsafe.SizeOf<Counter>());
    }

    private static OutputFormat<T> FormatOf<T>() where T : IStructuredOutput<T> => T.OutputFormat;

    public sealed record Product(string Name, decimal Price);

    /// <summary>A bill.</summary>
    [StructuredOutput]
    public sealed partial record Invoice(string Number, [Range(0, 100)] decimal Total);

    public static partial class MathTools
    {
        /// <summary>Does arithmetic on two numbers.</summary>
        /// <param name="operation">What to do.</param>
        /// <param name="a">The first number.</param>
        [Tool]
        public static double Calculate(Operation operation, double a, double b) => operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            _ => b != 0 ? a / b : throw new ToolException("Cannot divide by zero."),
        };
    }

    public partial class ShopTools(string shop)
    {
        public string Refunded { get; private set; }

        [Tool(Name = "search_products", Strict = true, ReadOnly = true, Lazy = true), MaxCalls(3)]
        public async Task<List<Product>> SearchAsync(string query, [Range(1, 50)] int limit = 10, CancellationToken cancellation = default)
        {
            await Task.Delay(1, cancellation);
            return [new($"{shop} {query}", limit)];
        }

        [Tool(RequiresApproval = true, Destructive = true, Idempotent = false, TimeoutSeconds = 1.5)]
        private async Task RefundAsync(Guid orderId, ToolContext context) => await Task.FromResult(Refunded = context.CallId);
    }

    private sealed partial class Outlet() : ShopTools("outlet")
    {
        [Tool]
        private static void Close() { }
    }

    private readonly partial record struct Counter(int Count)
    {
        [Tool]
        public int Twice() => Count * 2;
    }

    private static partial class Results
    {
        [Tool] private static string Text() => "a \"b\"";
        [Tool] private static string? NoText() => null;
        [Tool] private static void Nothing() { }
        [Tool] private static async ValueTask NothingLaterAsync() => await Task.Yield();
        [Tool] private static ValueTask<int> LaterAsync() => new(7);
        [Tool] private static Task<ToolResult> OwnAsync() => Task.FromResult(ToolResult.FromText("own"));
        [Tool] private static IAsyncEnumerable<int> Stream() => AsyncEnumerable.Range(1, 2);
        [Tool] private static Media Picture() => Media.Image(new byte[] { 0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A }, "image/png");
        [Tool] private static List<ContentPart> Parts() => ["See:", Picture()];
        [Tool] private static void Fail() => throw new ArgumentException("A bug.");
    }

    private static partial class Served
    {
        [Tool]
        private static string Use([ToolService] Product ours, [FromServices] Product theirs, [FromKeyedServices(Operation.Divide)] Product keyed, [ToolService] Uri? absent) =>
            $"{ours.Name} {theirs.Name} {keyed.Name} {absent is null}";
    }

    [AttributeUsage(AttributeTargets.Parameter)]
    private sealed class FromServicesAttribute : Attribute;
}
