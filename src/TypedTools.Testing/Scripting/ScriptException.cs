namespace TypedTools.Testing;

/// <summary>A run did not follow a <see cref="ScriptedModel"/>'s script.</summary>
/// <param name="message">What was asked and not scripted, or scripted and not asked for.</param>
public sealed class ScriptException(string message) : Exception(message);
