namespace TypedTools;

/// <summary>One turn on a thread: take it, run, and let it go.</summary>
internal sealed class Turn(ThreadLog log, ChatThreadOptions settings)
{
    private readonly ThreadEntry _entries = new(settings.TimeProvider);

    /// <summary>Runs a step after a new message, after decisions, or after neither.</summary>
    public async Task<Conversation> RunAsync(
        Step step,
        Message? message,
        Decision[]? decisions,
        RunOptions? options,
        EventSink? stream,
        CancellationToken cancellationToken)
    {
        options ??= RunOptions.Default;
        var queue = new TurnQueue(log, settings);
        while (true)
        {
            ThreadState state = await queue.WaitAsync(cancellationToken).ConfigureAwait(false);
            Conversation? paused = state.Paused;
            if (paused is not null && message is null && decisions is null)
            {
                return Runner.Complete(paused, options);
            }

            Dictionary<string, Decision>? matched = null;
            if (decisions is not null)
            {
                matched = Runner.CheckResume(step, paused ?? new Conversation(), decisions);
            }

            List<ReadOnlyMemory<byte>> opening = matched is null ? OpeningEntries(state, message) : [];
            TurnWriter? writer = await TryTakeAsync(state, opening, queue, cancellationToken).ConfigureAwait(false);
            if (writer is null)
            {
                continue;
            }

            await using (writer.ConfigureAwait(false))
            {
                Conversation input = matched is null ? new Conversation(state.Messages) : paused!;
                var journal = new ThreadJournal(writer, _entries, state.Messages, options.UserId);
                try
                {
                    Conversation result = await Runner
                        .RunAsync(step, input, matched, options, journal, stream, cancellationToken)
                        .ConfigureAwait(false);
                    await journal.EndAsync(result).ConfigureAwait(false);
                    return Runner.Complete(result, options);
                }
                catch (ProviderException failure) when (failure.RefusedMedia.Count > 0 && message is not null)
                {
                    await journal.WithdrawMediaAsync(input.History[^1], failure.RefusedMedia).ConfigureAwait(false);
                    throw;
                }
            }
        }
    }

    public async Task<bool> DeleteAsync(IThreadCatalog catalog, CancellationToken cancellationToken)
    {
        var queue = new TurnQueue(log, settings);
        while (true)
        {
            ThreadState state = await queue.WaitAsync(cancellationToken).ConfigureAwait(false);
            if (state.Version == 0)
            {
                return false;
            }

            TurnWriter? writer = await TryTakeAsync(state, opening: [], queue, cancellationToken).ConfigureAwait(false);
            if (writer is not null)
            {
                await writer.StopRenewingAsync().ConfigureAwait(false);
                return await log.DeleteAsync(catalog).ConfigureAwait(false);
            }
        }
    }

    private List<ReadOnlyMemory<byte>> OpeningEntries(ThreadState state, Message? message)
    {
        List<ReadOnlyMemory<byte>> entries = [];
        foreach (ToolResultPart result in state.ClosingResults())
        {
            entries.Add(_entries.Result(result, hidden: false));
        }

        if (message is not null)
        {
            entries.Add(_entries.Message(message));
        }

        return entries;
    }

    private async ValueTask<TurnWriter?> TryTakeAsync(
        ThreadState state,
        List<ReadOnlyMemory<byte>> opening,
        TurnQueue queue,
        CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        ReadOnlyMemory<byte>[] entries = [_entries.Turn(settings.Lease), .. opening];
        bool isTaken = await log.AppendAsync(state.Version, entries).ConfigureAwait(false);
        if (!isTaken)
        {
            queue.GiveUpIfLate();
            return null;
        }

        state.Apply(entries);
        return new TurnWriter(log, state.Version, settings);
    }
}
