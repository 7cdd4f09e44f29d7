using System.Globalization;
using System.Text.RegularExpressions;

namespace RealtimeSleep.Recordings.Text;

/// <summary>Reads numbers with a decimal point or comma, as the first rows of their file show.</summary>
internal sealed partial class Numbers
{
    // A whole number under 2^53 and a power of ten up to 1e22 are exact doubles, so their quotient is correctly rounded.
    private const ulong LargestExact = 1UL << 53;
    private const int MostDigits = 19;

    private static readonly double[] PowersOfTen =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19];

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Missing =
        new HashSet<string>(["", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-"], StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly char _mark;
    private readonly bool _markIsCertain;
    private readonly bool _usesBothMarks;

    public Numbers(IEnumerable<string> fields, char delimiter)
    {
        char[] marks = [.. fields.Where(field => Plain().IsMatch(field)).Select(CertainMark)];
        bool point = marks.Contains('.'), comma = marks.Contains(',');
        _mark = !point
            && (comma || (delimiter == ';' && !fields.Any(field => Plain().IsMatch(field) && field.Contains('.')))) ? ',' : '.';
        _markIsCertain = point || comma;
        _usesBothMarks = point && comma;
    }

    public static bool IsMissing(ReadOnlySpan<char> text) => Missing.Contains(text);

    /// <summary>Whether it is a number under some convention.</summary>
    public static bool Resembles(string text) => Plain().IsMatch(text);

    /// <summary>Whether it is as <c>1,234</c>, a thousand or about one.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> text) => OneGroup().IsMatch(text);

    /// <summary>An empty field, or a word for "missing", gives NaN.</summary>
    public bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        bool negative = text is ['-', ..];
        ulong whole = 0;
        int digits = 0, beforeMark = -1;
        foreach (char c in negative ? text[1..] : text)
        {
            if (char.IsAsciiDigit(c))
                (whole, digits) = ((whole * 10) + (uint)(c - '0'), digits + 1);
            else if (c == _mark && beforeMark < 0)
                beforeMark = digits;
            else
                return TryParseAnyForm(text, out value);
        }
        if (digits is 0 or > MostDigits || whole > LargestExact)
            return TryParseAnyForm(text, out value);
        value = (long)whole / PowersOfTen[beforeMark < 0 ? 0 : digits - beforeMark];
        value = negative ? -value : value;
        return true;
    }

    private bool TryParseAnyForm(ReadOnlySpan<char> text, out double value)
    {
        if (_mark == '.' && TryInvariant(text, out value))
            return true;
        value = double.NaN;
        if (IsMissing(text))
            return true;
        if (text.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }
        // Spreadsheets also write a true minus sign, and group digits by spaces or apostrophes.
        string plain = GroupSpace().Replace(text.ToString(), "").Replace('\u2212', '-');
        char mark = CertainMark(plain);
        if (mark == default && plain.Contains(_mark == '.' ? ',' : '.') && IsAmbiguous(plain))
        {
            if (!_markIsCertain)
                return false;
            mark = _usesBothMarks ? plain[^4] : _mark;
        }
        mark = mark == default ? _mark : mark;
        if (Grouped().IsMatch(plain))
            plain = plain.Replace(mark == '.' ? "," : ".", "");
        return TryInvariant(plain.Replace(mark, '.'), out value);
    }

    /// <summary>The decimal mark that this number alone proves, or none.</summary>
    private static char CertainMark(string number)
    {
        int last = number.AsSpan().LastIndexOfAny('.', ',');
        return last < 0 || IsAmbiguous(number) || number.IndexOf(number[last]) < last ? default : number[last];
    }

    private static bool TryInvariant(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    [GeneratedRegex(
        @"^[-+\u2212]?([0-9]{1,3}([.,'\u2019 \u00A0\u202F][0-9]{3})+|[0-9]*)([.,][0-9]*)?(?<=[0-9][.,]?)([eE][-+]?[0-9]+)?$")]
    private static partial Regex Plain();

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"(?<=[0-9])['\u2019 \u00A0\u202F](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex GroupSpace();
}
