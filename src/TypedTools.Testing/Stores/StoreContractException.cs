namespace TypedTools.Testing;

/// <summary>A store breaks rules of the <see cref="StoreContract"/>.</summary>
public sealed class StoreContractException : Exception
{
    internal StoreContractException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
