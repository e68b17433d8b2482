-- A Redis store of schema version 1, under the key prefix ARGV[1]. Every later release must open it, so never edit it.
local prefix = ARGV[1]
local long = 'xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx#84a0678c90937f5dcf9994d5866668da6b995109c8ad845410559b48a4ecafed'
redis.call('SET', prefix .. 'schema', '1')
redis.call('ZADD', prefix .. 'threads', 0, 'user-123 user-123', 0, 'Zo%00EB%00201%0025%0000 Zo%00EB%00201%0025%0000', 0, long .. ' ' .. string.rep('x', 201))
redis.call('RPUSH', prefix .. 'thread:user-123', '[1]', '[2]')
redis.call('RPUSH', prefix .. 'thread:Zo%00EB%00201%0025%0000', '[3]')
redis.call('RPUSH', prefix .. 'thread:' .. long, '[4]')
redis.call('HSET', prefix .. 'budget:ada%00202031-02', 'units', '12', 'nanos', '345')
