namespace TypedTools.Redis;

/// <summary>
/// The writes. Redis runs a script with nothing in between, so each check and its change are one act.
/// </summary>
internal static class RedisScripts
{
    /// <summary>Keys: the log, the index. Arguments: the expected version, the index member, the entries.</summary>
    public const string Append = """
        if redis.call('LLEN', KEYS[1]) ~= tonumber(ARGV[1]) then return 0 end
        if ARGV[1] == '0' then redis.call('ZADD', KEYS[2], 0, ARGV[2]) end
        for i = 3, #ARGV do redis.call('RPUSH', KEYS[1], ARGV[i]) end
        return 1
        """;

    /// <summary>Keys: the log, the index. Argument: the index member.</summary>
    public const string Delete = """
        redis.call('ZREM', KEYS[2], ARGV[1])
        return redis.call('UNLINK', KEYS[1])
        """;

    /// <summary>
    /// Key: the total.
    /// Arguments: the amount and the limit, each as whole units and billionths, because Lua has only doubles.
    /// </summary>
    public const string Spend = $"""
        local spent = redis.call('HMGET', KEYS[1], 'units', 'nanos')
        local nanos = tonumber(spent[2] or 0) + tonumber(ARGV[2])
        local units = tonumber(spent[1] or 0) + tonumber(ARGV[1]) + math.floor(nanos / 1e9)
        nanos = nanos % 1e9
        local most = tonumber(ARGV[3])
        if units > most or (units == most and nanos > tonumber(ARGV[4])) then return 0 end
        if math.abs(units) >= 2^53 then return redis.error_reply('{TooLarge}') end
        redis.call('HSET', KEYS[1], 'units', string.format('%.0f', units), 'nanos', string.format('%.0f', nanos))
        return 1
        """;

    private const string TooLarge = "ERR the budget total would be too large to keep exactly";
}
