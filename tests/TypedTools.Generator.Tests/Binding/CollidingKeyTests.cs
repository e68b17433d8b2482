using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Text.Json;

namespace TypedTools.Generator.Tests;

/// <summary>A table's work is the length of its chains, so these tests measure the chains and not the time.</summary>
public partial class CollidingKeyTests
{
    private const int Count = 3000;
    private const int ShortChain = 20;

    // The two halves of each cancel out in its hash code.
    private static readonly long[] Longs = [.. Enumerable.Range(1, Count).Select(n => ((long)n << 32) | (uint)n)];

    private readonly Sink _sink = new();

    [Theory]
    [InlineData("plain")]
    [InlineData("contract")]
    [InlineData("immutable")]
    [InlineData("immutable_contract")]
    [InlineData("frozen")]
    [InlineData("concurrent")]
    [InlineData("ordered")]
    public async Task Every_kind_of_dictionary_spreads_keys_that_share_a_hash_code(string tool)
    {
        await _sink.Tools[tool].Answer(AsKeys(Longs));

        AssertSpread(Longs);
    }

    [Theory]
    [InlineData("hash_set")]
    [InlineData("set_contract")]
    [InlineData("read_only_set")]
    [InlineData("immutable_set")]
    [InlineData("frozen_set")]
    public async Task Every_kind_of_set_spreads_items_that_share_a_hash_code(string tool)
    {
        await _sink.Tools[tool].Answer(AsItems(Longs));

        AssertSpread(Longs);
    }

    [Fact]
    public async Task Every_type_of_key_is_spread()
    {
        await AssertKeysSpread(_sink.GuidsTool, n => new Guid([.. BitConverter.GetBytes(n), .. new byte[8]]));
        await AssertKeysSpread(_sink.DoublesTool, n => BitConverter.Int64BitsToDouble(n | (1L << 62)));
        await AssertKeysSpread(_sink.DecimalsTool, n => (decimal)(n | 0x1_0000_0001L << 20));
        await AssertKeysSpread(_sink.MomentsTool, n => new DateTime(n));
        await AssertKeysSpread(_sink.OffsetsTool, n => new DateTimeOffset(n, TimeSpan.Zero));
        await AssertKeysSpread(_sink.SpansTool, n => new TimeSpan(n));
        await AssertKeysSpread(_sink.WideTool, n => (Int128)n);
    }

    [Fact]
    public async Task Items_that_are_made_of_colliding_values_are_spread()
    {
        await AssertItemsSpread(_sink.NullablesTool, n => (long?)n);
        await AssertItemsSpread(_sink.IdsTool, n => new Id(n));
        await AssertItemsSpread(_sink.OrdersTool, n => new Order(new Id(n), "a"));
        await AssertItemsSpread(_sink.PairsTool, n => Tuple.Create(n, 1));
    }

    [Fact]
    public async Task Numbers_that_share_only_a_bucket_are_spread()
    {
        int grown = Longs.Where(n => n > 0).ToDictionary(n => n >> 32).Capacity;
        int presized = new HashSet<int>(Count).Capacity;

        await _sink.NumbersTool.Answer(AsKeys(Multiples(grown)));
        AssertSpread(Multiples(grown), grown);
        await _sink.NumberSetTool.Answer(AsItems(Multiples(presized)));
        AssertSpread(Multiples(presized), presized);
        await _sink.CodesTool.Answer(AsItems([.. Multiples(presized).Select(n => new Code(n))]));
        Assert.Equal(Count, ((HashSet<Code>)_sink.Last).Count);
        await _sink.OrderedTool.Answer(AsKeys(Multiples(presized)));
        AssertSpread([.. Multiples(presized).Select(n => (long)n)], presized);
    }

    [Fact]
    public async Task Spread_keys_keep_their_order_and_their_equality()
    {
        decimal[] amounts = [1.5m, 0m, .. Longs.Select(n => (decimal)(n | 0x1_0000_0001L << 20))];

        await _sink.DecimalsTool.Answer(AsKeys(amounts));

        var entries = (Dictionary<decimal, int>)_sink.Last;
        Assert.Equal(amounts, entries.Keys);
        Assert.True(entries.ContainsKey(1.500m) && entries.ContainsKey(decimal.Negate(0.00m)));
        Assert.Contains("given twice", await _sink.DecimalsTool.Refusal(AsKeys(amounts)[..^2] + ""","1.50":2}}"""));
    }

    [Fact]
    public async Task Ordinary_keys_keep_the_default_comparer()
    {
        long[] keys = [.. Enumerable.Range(0, Count).Select(n => 7L * n)];
        foreach (string tool in new[] { "plain", "immutable", "frozen", "ordered" })
        {
            await _sink.Tools[tool].Answer(AsKeys(keys));
            Assert.Same(EqualityComparer<long>.Default, ComparerOf<long>(_sink.Last));
        }

        await _sink.HashSetTool.Answer(AsItems([.. keys, .. new long[Count]]));
        Assert.Same(EqualityComparer<long>.Default, ComparerOf<long>(_sink.Last));
    }

    [Fact]
    public async Task A_large_frozen_set_of_strings_hashes_with_a_seed_and_still_takes_spans()
    {
        await _sink.WordsTool.Answer(AsItems([.. Longs.Select(n => $"w{n}")]));

        var words = (FrozenSet<string>)_sink.Last;
        Assert.NotSame(EqualityComparer<string>.Default, words.Comparer);
        Assert.True(words.GetAlternateLookup<ReadOnlySpan<char>>().Contains($"w{Longs[5]}"));
    }

    [Theory]
    [InlineData("own")]
    [InlineData("own_set")]
    public async Task A_collection_whose_comparer_is_its_own_refuses_a_flood_and_takes_ordinary_keys(string name)
    {
        Func<long[], string> arguments = name == "own" ? AsKeys : AsItems;

        Assert.Contains("share a hash code", await _sink.Tools[name].Refusal(arguments(Longs)));
        await _sink.Tools[name].Answer(arguments([.. Longs.Select(n => n >> 32)]));
        Assert.Equal(Count, ((System.Collections.IEnumerable)_sink.Last).Cast<object>().Count());
    }

    [Fact]
    public async Task Items_with_a_hash_code_of_their_own_cost_a_bounded_number_of_comparisons()
    {
        static string Arguments(int count) => AsItems([.. Enumerable.Range(0, count).Select(n => new Clashing(n))]);

        await _sink.ClashesTool.Answer(Arguments(500));
        Clashing.Comparisons = 0;
        ToolResult result = await _sink.ClashesTool.InvokeAsync(Arguments(5000).Utf8());

        Assert.Contains("share a hash code", result.Text);
        Assert.InRange(Clashing.Comparisons, 1, 600_000);
    }

    [Fact]
    public async Task A_sorted_list_of_the_users_own_is_filled_from_its_start()
    {
        await _sink.RankedTool.Answer(AsKeys([.. Longs.Reverse()]));

        Assert.Equal(Longs, ((Ranking)_sink.Last).Added);
    }

    private static int[] Multiples(int step) => [.. Enumerable.Range(0, Count).Select(n => n * step)];

    private static string AsKeys<T>(T[] keys) =>
        $$$"""{"x":{{{{string.Join(",", keys.Select(key => $"\"{JsonSerializer.Serialize(key).Trim('"')}\":1"))}}}}}""";

    private static string AsItems<T>(T[] items) => JsonSerializer.Serialize(new { x = items });

    private static IEqualityComparer<T> ComparerOf<T>(object collection)
    {
        const System.Reflection.BindingFlags Hidden =
            System.Reflection.BindingFlags.Instance | System.Reflection.BindingFlags.NonPublic;
        Type type = collection.GetType();
        return collection is ReadOnlySet<T>
            ? ComparerOf<T>(type.GetProperty("Set", Hidden).GetValue(collection))
            : (IEqualityComparer<T>)(type.GetProperty("Comparer") ?? type.GetProperty("KeyComparer")).GetValue(collection);
    }

    private static int LongestChain<T>(T[] keys, IEqualityComparer<T> comparer, int buckets) =>
        keys.CountBy(key => (uint)comparer.GetHashCode(key) % buckets).Max(chain => chain.Value);

    private async Task AssertKeysSpread<T>(Tool tool, Func<long, T> make)
    {
        T[] keys = [.. Longs.Select(make)];
        await tool.Answer(AsKeys(keys));
        AssertSpread(keys);
    }

    private async Task AssertItemsSpread<T>(Tool tool, Func<long, T> make)
    {
        T[] items = [.. Longs.Select(make)];
        await tool.Answer(AsItems(items));
        AssertSpread(items);
    }

    private void AssertSpread<T>(T[] keys, int buckets = Count)
    {
        Func<T, bool> contains = _sink.Last is IReadOnlyDictionary<T, int> entries
            ? entries.ContainsKey
            : ((ICollection<T>)_sink.Last).Contains;

        Assert.InRange(LongestChain(keys, EqualityComparer<T>.Default, buckets), Count / 2, Count);
        Assert.InRange(LongestChain(keys, ComparerOf<T>(_sink.Last), buckets), 1, ShortChain);
        Assert.All(keys, key => Assert.True(contains(key)));
    }

    private readonly record struct Id(long Value);

    // Its equality rests on a field that generated code cannot see.
    private readonly record struct Code(int Number)
    {
        private readonly int _number = Number;

        public string? Note { get; init; }

        public int Number => _number;
    }

    private sealed record Order(Id Id, string Note);

    private sealed record Clashing(int Value)
    {
        public static int Comparisons { get; set; }

        public bool Equals(Clashing other)
        {
            Comparisons++;
            return Value == other.Value;
        }

        public override int GetHashCode() => 0;
    }

    private sealed class Tally : Dictionary<long, int>;

    private sealed class Marks : HashSet<long>;

    private sealed class Ranking : SortedList<long, int>, ICollection<KeyValuePair<long, int>>
    {
        public List<long> Added { get; } = [];

        void ICollection<KeyValuePair<long, int>>.Add(KeyValuePair<long, int> item)
        {
            Added.Add(item.Key);
            Add(item.Key, item.Value);
        }
    }

    private sealed partial class Sink
    {
        public object Last { get; private set; }

        [Tool] private void Plain(Dictionary<long, int> x) => Last = x;
        [Tool] private void Contract(IReadOnlyDictionary<long, int> x) => Last = x;
        [Tool] private void Immutable(ImmutableDictionary<long, int> x) => Last = x;
        [Tool] private void ImmutableContract(IImmutableDictionary<long, int> x) => Last = x;
        [Tool] private void Frozen(FrozenDictionary<long, int> x) => Last = x;
        [Tool] private void Concurrent(ConcurrentDictionary<long, int> x) => Last = x;
        [Tool] private void Ordered(OrderedDictionary<long, int> x) => Last = x;
        [Tool] private void HashSet(HashSet<long> x) => Last = x;
        [Tool] private void SetContract(IReadOnlySet<long> x) => Last = x;
        [Tool] private void ReadOnlySet(ReadOnlySet<long> x) => Last = x;
        [Tool] private void ImmutableSet(IImmutableSet<long> x) => Last = x;
        [Tool] private void FrozenSet(FrozenSet<long> x) => Last = x;
        [Tool] private void Words(FrozenSet<string> x) => Last = x;
        [Tool] private void Numbers(Dictionary<int, int> x) => Last = x;
        [Tool] private void NumberSet(HashSet<int> x) => Last = x;
        [Tool] private void Guids(Dictionary<Guid, int> x) => Last = x;
        [Tool] private void Doubles(Dictionary<double, int> x) => Last = x;
        [Tool] private void Decimals(Dictionary<decimal, int> x) => Last = x;
        [Tool] private void Moments(Dictionary<DateTime, int> x) => Last = x;
        [Tool] private void Offsets(Dictionary<DateTimeOffset, int> x) => Last = x;
        [Tool] private void Spans(Dictionary<TimeSpan, int> x) => Last = x;
        [Tool] private void Wide(Dictionary<Int128, int> x) => Last = x;
        [Tool] private void Nullables(HashSet<long?> x) => Last = x;
        [Tool] private void Ids(HashSet<Id> x) => Last = x;
        [Tool] private void Codes(HashSet<Code> x) => Last = x;
        [Tool] private void Orders(ImmutableHashSet<Order?> x) => Last = x;
        [Tool] private void Pairs(HashSet<Tuple<long, int>> x) => Last = x;
        [Tool] private void Clashes(HashSet<Clashing> x) => Last = x;
        [Tool] private void Own(Tally x) => Last = x;
        [Tool] private void OwnSet(Marks x) => Last = x;
        [Tool] private void Ranked(Ranking x) => Last = x;
    }
}
