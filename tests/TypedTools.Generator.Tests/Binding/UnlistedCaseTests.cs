using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace TypedTools.Generator.Tests;

public partial class UnlistedCaseTests
{
    [Theory]
    [InlineData("of_case", "GiftCard")]
    [InlineData("of_base", "Cheque")]
    [InlineData("in_list", "GiftCard")]
    [InlineData("deep", "GiftCard")]
    [InlineData("later", "GiftCard")]
    [InlineData("of_abstract_case", "Oak")]
    public async Task An_unlisted_subclass_is_an_error_that_says_the_tool_ran(string name, string type)
    {
        ToolResult result = await Results.Tools[name].InvokeAsync(default);

        Assert.True(result.IsError, result.Text);
        Assert.StartsWith("The tool ran, but its result could not be written as JSON", result.Text);
        Assert.Contains($"no [JsonDerivedType] names its type, {type}.", result.Text);
    }

    [Fact]
    public Task Listed_cases_and_the_base_are_written() =>
        AssertWritten(Results.ListedTool, Results.Listed(), """[{"$type":"card","last":7,"cents":1},{"cents":2},null]""");

    [Fact]
    public Task A_type_can_ask_to_fall_back_to_the_nearest_ancestor() => AssertWritten(
        Results.NearestTool,
        Results.Nearest(),
        """[{"$type":"dog","tricks":1,"legs":4},{"$type":"dog","tricks":2,"legs":4},{"legs":2}]""");

    [Fact]
    public Task A_type_can_ask_to_fall_back_to_the_base() =>
        AssertWritten(Results.BaseTool, Results.Base(), """[{"$type":"car","seats":4,"wheels":4},{"wheels":4}]""");

    [Fact]
    public Task A_base_with_no_members_falls_back_to_an_empty_object() =>
        AssertWritten(Results.BareTool, Results.Bare(), """[{"$type":"ping"},{}]""");

    [Fact]
    public async Task A_base_that_cannot_be_written_fails_only_a_result_that_needs_it()
    {
        Assert.Equal("""{"$type":"row","id":1}""", await Results.KeyedTool.Answer("""{"isListed":true}"""));
        Assert.Contains("names its type, Blob", (await Results.KeyedTool.InvokeAsync("""{"isListed":false}""".Utf8())).Text);
    }

    [Fact]
    public Task A_base_that_holds_its_own_type_is_fallen_back_to() =>
        AssertWritten(Results.ChainTool, Results.Chain(), """{"next":[{"$type":"end","next":[]}]}""");

    [Fact]
    public async Task A_fallback_for_results_does_not_widen_the_arguments() =>
        Assert.Contains("x.$type: is required", await Results.FeedTool.Refusal("""{"x":{"legs":2}}"""));

    [Fact]
    public void An_initial_value_of_an_unlisted_subclass_does_not_keep_arguments_from_being_shown() => Assert.Equal(
        """{"x":{"payment":{"$type":"card","last":7,"cents":1}}}""",
        Results.CheckOutTool.NormalizeArguments("""{"x":{}}""".Utf8()).Text());

    private static async Task AssertWritten<T>(Tool tool, T value, string expected)
    {
        Assert.Equal(expected, await tool.Answer(""));
        Assert.Equal(expected, JsonSerializer.Serialize(value, JsonSerializerOptions.Web));
        Assert.True(Schemas.Load(tool.OutputSchema).Accepts(expected), tool.OutputSchema.Text());
    }

    [JsonDerivedType(typeof(Card), "card")]
    private record Payment(int Cents);

    private record Card(int Last) : Payment(1);

    private sealed record GiftCard(string Code) : Card(7);

    private sealed record Cheque(string Bank) : Payment(3);

    private sealed record Basket
    {
        public Payment Payment { get; init; } = new GiftCard("a");
    }

    [JsonDerivedType(typeof(Tree), "tree")]
    private interface IPlant;

    private abstract record Tree(int Height) : IPlant;

    private sealed record Oak(int Acorns) : Tree(9);

    [JsonPolymorphic(UnknownDerivedTypeHandling = JsonUnknownDerivedTypeHandling.FallBackToNearestAncestor)]
    [JsonDerivedType(typeof(Dog), "dog")]
    private abstract record Pet(int Legs);

    private record Dog(int Tricks) : Pet(4);

    private sealed record Puppy(int Weeks) : Dog(2);

    private sealed record Parrot(int Words) : Pet(2);

    [JsonPolymorphic(UnknownDerivedTypeHandling = JsonUnknownDerivedTypeHandling.FallBackToBaseType)]
    [JsonDerivedType(typeof(Car), "car")]
    private record Vehicle(int Wheels);

    private record Car(int Seats) : Vehicle(4);

    private sealed record Taxi(int Fare) : Car(5);

    [JsonPolymorphic(UnknownDerivedTypeHandling = JsonUnknownDerivedTypeHandling.FallBackToBaseType)]
    [JsonDerivedType(typeof(Ping), "ping")]
    private interface ISignal;

    private sealed record Ping : ISignal;

    private sealed record Pong(int Delay) : ISignal;

    [JsonPolymorphic(UnknownDerivedTypeHandling = JsonUnknownDerivedTypeHandling.FallBackToNearestAncestor)]
    [JsonDerivedType(typeof(Row), "row")]
    private interface IKeyed
    {
        object Id { get; }
    }

    private sealed record Row(int Id) : IKeyed
    {
        object IKeyed.Id => Id;
    }

    private sealed record Blob(object Id) : IKeyed;

    [JsonPolymorphic(UnknownDerivedTypeHandling = JsonUnknownDerivedTypeHandling.FallBackToBaseType)]
    [JsonDerivedType(typeof(End), "end")]
    private abstract record Link(Link[] Next);

    private sealed record End() : Link([]);

    private sealed record Middle() : Link([new End()]);

    [SuppressMessage("Performance", "CA1859", Justification = "The declared types are the subject.")]
    private static partial class Results
    {
        [Tool] public static Payment?[] Listed() => [new Card(7), new Payment(2), null];
        [Tool] public static Pet[] Nearest() => [new Dog(1), new Puppy(8), new Parrot(3)];
        [Tool] public static Vehicle[] Base() => [new Car(4), new Taxi(9)];
        [Tool] public static ISignal[] Bare() => [new Ping(), new Pong(1)];
        [Tool] public static IKeyed Keyed(bool isListed) => isListed ? new Row(1) : new Blob(2);
        [Tool] public static Link Chain() => new Middle();
        [Tool] public static Payment OfCase() => new GiftCard("a");
        [Tool] public static Payment OfBase() => new Cheque("b");
        [Tool] public static IPlant OfAbstractCase() => new Oak(1);
        [Tool] public static List<Payment> InList() => [new Card(7), new GiftCard("a")];
        [Tool] public static Dictionary<string, Basket[]> Deep() => new() { ["a"] = [new Basket()] };
        [Tool] public static Task<Payment> Later() => Task.FromResult(OfCase());
        [Tool] public static void Feed(Pet x) { }
        [Tool] public static void CheckOut(Basket x) { }
    }
}
