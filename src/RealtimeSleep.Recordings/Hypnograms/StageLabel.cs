using System.Globalization;
using System.Text.RegularExpressions;

namespace RealtimeSleep.Recordings.Hypnograms;

/// <summary>
/// A stage as a scorer wrote it: a word, which is clear, or a code, whose meaning depends on the others in its file.
/// </summary>
internal readonly partial record struct StageLabel(SleepStage Stage, int? Code = null)
{
    public static StageLabel? Parse(string text)
    {
        if (text.Length > 60 || Form().Match(text.ToLowerInvariant()) is not { Success: true, Groups: var parts })
            return null;
        string word = string.Concat(parts["word"].Value.Where(c => c is not (' ' or '_' or '-')));
        if (int.TryParse(parts["code"].ValueSpan, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int code))
        {
            // "Stage 4" is R&K's, whatever else the file holds.
            if (!parts["prefix"].Success)
                return new StageLabel(SleepStage.Unknown, code);
            word = code is >= 0 and <= 4 ? $"s{code}" : code == 5 ? "r" : "?";
        }
        return word switch
        {
            "w" or "wk" or "wake" or "awake" or "s0" => new(SleepStage.Wake),
            "n1" or "s1" or "nrem1" or "nonrem1" => new(SleepStage.N1),
            "n2" or "s2" or "nrem2" or "nonrem2" => new(SleepStage.N2),
            "n3" or "s3" or "nrem3" or "nonrem3" or "n4" or "s4" or "nrem4" or "nonrem4" or "sws" or "deep" => new(SleepStage.N3),
            "r" or "rem" => new(SleepStage.Rem),
            "?" or "u" or "uns" or "unknown" or "unscored" or "unscorable" or "n/a" or "na" or "nan" or "m" or "mt" or "movement"
                or "movementtime" or "art" or "artefact" or "artifact" => new(SleepStage.Unknown),
            _ => null,
        };
    }

    [GeneratedRegex(@"^(?<prefix>(sleep[ _-]?)?stage[ _:/-]*|sleep[_-])?"
        + @"((?<code>-?[0-9]{1,2})([.,]0+)?|(?<word>[a-z?][a-z0-9/ _-]*?))( sleep)?( ?\(uncertain\))?$")]
    private static partial Regex Form();
}

/// <summary>A scored period. With no duration it lasts until the next.</summary>
internal readonly record struct ScoredPeriod(double OnsetSeconds, double DurationSeconds, StageLabel Label);
