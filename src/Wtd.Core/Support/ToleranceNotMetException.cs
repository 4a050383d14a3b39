namespace Wtd;

/// <summary>A method cannot deliver the accuracy asked of it. The message names the cause and the cure.</summary>
public sealed class ToleranceNotMetException : InvalidOperationException
{
    /// <summary>Creates the exception.</summary>
    /// <param name="message">The cause, and what to do about it.</param>
    /// <param name="innerException">The failure behind this one, if any.</param>
    public ToleranceNotMetException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
