namespace TypedTools.Testing;

internal sealed record Exchange(RecordedRequest Request, RecordedResponse Response);
