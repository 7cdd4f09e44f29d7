using System.Globalization;
using System.Text.RegularExpressions;

namespace RealtimeSleep.Recordings.Text;

/// <summary>A time of day, after a date in any spelling or none. Only the start of a recording needs the date.</summary>
/// <param name="Seconds">Since midnight, as written.</param>
/// <param name="ZoneSeconds">East of UTC, if stated.</param>
/// <param name="PeriodSeconds">When it wraps: after a day, or after an hour for a spreadsheet's <c>mm:ss.0</c>.</param>
/// <param name="DateChars">The length of the text before it.</param>
internal readonly partial record struct ClockTime(double Seconds, int? ZoneSeconds, int PeriodSeconds, int DateChars)
{
    private const int Hour = 3600;
    private const int Day = 24 * Hour;

    public static bool TryParse(ReadOnlySpan<char> text, out ClockTime time)
    {
        time = default;
        int colon = text.IndexOf(':');
        int start = colon - (colon > 1 && char.IsAsciiDigit(text[colon - 2]) ? 2 : 1);
        if (start < 0
            || (start > 0 && (text[start - 1] is not (' ' or 'T' or 't' or '_') || !text[..start].ContainsAnyInRange('0', '9'))))
        {
            return false;
        }
        var rest = text[start..];
        if (!TakeDigits(ref rest, 2, out long first) || !Take(ref rest, ":") || !TakeDigits(ref rest, 2, out long second))
            return false;
        long third = 0;
        bool hasThird = Take(ref rest, ":") && TakeDigits(ref rest, 2, out third);
        bool hasFraction = TakeFraction(ref rest, out double fraction);
        bool minutesOnly = hasFraction && !hasThird;
        rest = rest.TrimStart(" \u202F");
        if (Take(ref rest, "AM") || Take(ref rest, "a.m."))
            first %= 12;
        else if (Take(ref rest, "PM") || Take(ref rest, "p.m."))
            first = (first % 12) + 12;
        long whole = minutesOnly ? (first * 60) + second : (first * Hour) + (second * 60) + third;
        time = new ClockTime(whole + fraction, TakeZone(ref rest), minutesOnly ? Hour : Day, start);
        return rest.IsEmpty && second < 60 && third <= 60;
    }

    /// <summary>The shortest way from an earlier reading to this one, so that midnight is crossed.</summary>
    public double Since(ClockTime earlier) =>
        Math.IEEERemainder(Seconds - (ZoneSeconds ?? 0) - earlier.Seconds + (earlier.ZoneSeconds ?? 0), PeriodSeconds);

    /// <summary>
    /// With the date in the text that it came from; null if there is none, or if day and month could be swapped.
    /// </summary>
    public DateTime? WithDate(string text)
    {
        string date = text[..DateChars].Trim(' ', 'T', 't', '_', ',');
        if (YearLast().Match(date) is { Success: true, Groups: var parts })
        {
            int a = int.Parse(parts[1].ValueSpan, CultureInfo.InvariantCulture),
                b = int.Parse(parts[3].ValueSpan, CultureInfo.InvariantCulture);
            bool dayFirst = a > 12 || a == b || (parts[2].Value == "." && b <= 12);
            date = dayFirst ? $"{b}/{a}/{parts[4]}" : b > 12 ? $"{a}/{b}/{parts[4]}" : "";
        }
        if (!DateTime.TryParse(date, CultureInfo.InvariantCulture, out var day) || day.Year is < 1900 or > 9000)
            return null;
        return ZoneSeconds is int zone
            ? DateTime.SpecifyKind(day.AddSeconds(Seconds - zone), DateTimeKind.Utc)
            : day.AddSeconds(Seconds);
    }

    private static bool TakeFraction(ref ReadOnlySpan<char> rest, out double fraction)
    {
        fraction = 0;
        if (rest is not ['.' or ',', >= '0' and <= '9', ..])
            return false;
        double scale = 1;
        for (rest = rest[1..]; rest is [>= '0' and <= '9' and var digit, ..]; rest = rest[1..])
            (fraction, scale) = scale < 1e12 ? ((fraction * 10) + (digit - '0'), scale * 10) : (fraction, scale);
        fraction /= scale;
        return true;
    }

    private static int? TakeZone(ref ReadOnlySpan<char> rest)
    {
        bool utc = Take(ref rest, "Z") || Take(ref rest, "UTC") || Take(ref rest, "GMT");
        int sign = Take(ref rest, "+") ? 1 : Take(ref rest, "-") ? -1 : 0;
        if (sign == 0 || !TakeDigits(ref rest, 2, out long hours))
            return utc ? 0 : null;
        _ = Take(ref rest, ":");
        _ = TakeDigits(ref rest, 2, out long minutes);
        return sign * (int)((hours * Hour) + (minutes * 60));
    }

    private static bool Take(ref ReadOnlySpan<char> rest, string word)
    {
        bool found = rest.Length >= word.Length && rest.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        rest = found ? rest[word.Length..] : rest;
        return found;
    }

    private static bool TakeDigits(ref ReadOnlySpan<char> rest, int most, out long value)
    {
        int count = 0;
        for (value = 0; count < most && count < rest.Length && char.IsAsciiDigit(rest[count]); count++)
            value = (value * 10) + (rest[count] - '0');
        rest = rest[count..];
        return count > 0;
    }

    [GeneratedRegex(@"^([0-9]{1,2})([./-])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})$")]
    private static partial Regex YearLast();
}
