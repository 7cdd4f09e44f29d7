namespace RealtimeSleep.Recordings;

/// <summary>A file cannot be read or written. The message names the file, the cause and, where there is one, the cure.</summary>
/// <param name="message">A sentence for the user.</param>
/// <param name="innerException">The underlying failure, if any.</param>
public sealed class RecordingException(string message, Exception? innerException = null) : Exception(message, innerException);
