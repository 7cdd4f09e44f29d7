using System.CommandLine;
using System.Globalization;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Commands;

/// <summary>Options that are read as text and then checked, so that an error names the flag, the value and the choices.</summary>
internal static class Flags
{
    public static Option<string?> Text(string name, string valueName, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = valueName, Description = description };

    public static string[] List(this ParseResult arguments, Option<string?> option) =>
        arguments.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public static T Choose<T>(string flag, string value, IReadOnlyList<T> choices, Func<T, string> nameOf) =>
        choices.Where(choice => nameOf(choice).Equals(value, StringComparison.OrdinalIgnoreCase)).ToList() is [var chosen]
            ? chosen
            : throw new UsageException($"{flag} cannot be '{value}'. Choose from {string.Join(", ", choices.Select(nameOf))}.");

    public static T Choose<T>(string flag, string value)
        where T : struct, Enum => Choose(flag, value, Enum.GetValues<T>(), choice => choice.ToString().ToLowerInvariant());

    public static double? Number(this ParseResult arguments, Option<string?> option, double lowest, double highest) =>
        arguments.GetValue(option) switch
        {
            null => null,
            var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                && number >= lowest && number <= highest => number,
            var text => throw new UsageException($"{option.Name} cannot be '{text}'. Give a number from {lowest} to {highest}."),
        };

    public static int? Whole(this ParseResult arguments, Option<string?> option, int lowest, int highest = int.MaxValue) =>
        arguments.Number(option, lowest, highest) switch
        {
            null => null,
            double number when double.IsInteger(number) => (int)number,
            var number => throw new UsageException($"{option.Name} cannot be {number}. Give a whole number."),
        };
}
