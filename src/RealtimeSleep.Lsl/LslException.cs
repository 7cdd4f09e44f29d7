namespace RealtimeSleep.Lsl;

/// <summary>A peer, a setting or the network failed. The message is a sentence that names the cause.</summary>
public class LslException(string message, Exception? innerException = null) : Exception(message, innerException);

/// <summary>
/// The outlet closed or cannot be reached. Unlike other failures, this one may pass when the outlet comes back.
/// </summary>
public sealed class StreamLostException(string message, Exception? innerException = null) : LslException(message, innerException);
