using System.CommandLine;

namespace RealtimeSleep.Tooling;

/// <summary>One command of a tool. <see cref="Tool"/> finds every subclass in the tool's assembly.</summary>
/// <param name="name">What the user types.</param>
/// <param name="description">One sentence for the help.</param>
/// <param name="position">Its place in the help, lowest first.</param>
internal abstract class ToolCommand(string name, string description, int position)
{
    public string Name => name;

    public string Description => description;

    public int Position => position;

    /// <summary>The command's own arguments and options.</summary>
    public virtual IEnumerable<Symbol> Parameters => [];

    /// <summary>Does the work. A failure is an exception whose message names the cause and the cure.</summary>
    public abstract Task RunAsync(Invocation call);
}

/// <summary>One run of a command.</summary>
/// <param name="Arguments">The parsed command line.</param>
/// <param name="Terminal">Where to write.</param>
/// <param name="Stop">Cancelled by Ctrl+C or SIGTERM.</param>
internal sealed record Invocation(ParseResult Arguments, Terminal Terminal, CancellationToken Stop);

/// <summary>The command line or a setting is wrong; the exit code is 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
