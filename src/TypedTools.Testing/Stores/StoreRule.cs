namespace TypedTools.Testing;

/// <summary>One rule of the store contract.</summary>
/// <param name="Name">What a store must do.</param>
/// <param name="CheckAsync">Checks it, given an id that no one has used.</param>
internal sealed record StoreRule(string Name, Func<string, Task> CheckAsync);
