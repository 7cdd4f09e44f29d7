using System.IO.Enumeration;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Monitoring.LabModels;
using RealtimeSleep.Monitoring.Markers;
using RealtimeSleep.Monitoring.Selection;
using RealtimeSleep.Signals.Staging;

namespace RealtimeSleep.Lab.Measuring;

internal enum FeatureSet
{
    Presleep,
    Staging,
    Multimodal,
    Complexity,
}

internal enum Modality
{
    Eeg,
    Heart,
    Bold,
}

/// <summary>Which rows are wanted.</summary>
internal enum Purpose
{
    /// <summary>Every epoch, scored or not.</summary>
    Table,

    /// <summary>The wake before sleep onset.</summary>
    Presleep,

    /// <summary>Every scored epoch.</summary>
    Stages,
}

/// <summary>What to measure, and how to read the files.</summary>
internal sealed record Request(Purpose Purpose)
{
    /// <summary>Empty for whichever suits the purpose and the file.</summary>
    public IReadOnlyList<FeatureSet> Sets { get; init; } = [];

    /// <summary>Empty for all.</summary>
    public IReadOnlyList<Modality> Modalities { get; init; } = [];

    /// <summary>Names with <c>*</c> and <c>?</c>; empty for all.</summary>
    public IReadOnlyList<string> ColumnPatterns { get; init; } = [];

    public ChannelOptions Channels { get; init; } = new();

    public double? RateHz { get; init; }

    /// <summary>Null for whole BOLD runs.</summary>
    public int? WindowVolumes { get; init; }

    /// <summary>The wanted columns of a signal with these EEG channels.</summary>
    public string[] ColumnsFor(IReadOnlyList<string> eegChannels, bool hasHeart, bool pairedWithBold)
    {
        FeatureSet usual = eegChannels.Count == 0 || Modalities.Contains(Modality.Heart) ? FeatureSet.Multimodal
            : pairedWithBold ? FeatureSet.Complexity
            : Purpose == Purpose.Presleep ? FeatureSet.Presleep
            : FeatureSet.Staging;
        IEnumerable<string> PerChannel(IEnumerable<string> features) =>
            eegChannels.SelectMany(name => FeatureLayout.NamesOf(name, features));
        return [.. (Sets.Count > 0 ? Sets : [usual]).SelectMany(set => set switch
        {
            FeatureSet.Presleep => eegChannels.Count > 0 ? MarkerTable.Names : [],
            FeatureSet.Staging => eegChannels.Count > 0 ? StagingTable.Columns : [],
            FeatureSet.Complexity => PerChannel(ChannelFeatures.ComplexityNames),
            _ => PerChannel(ChannelFeatures.MultimodalNames)
                .Concat(hasHeart ? FeatureLayout.NamesOf(HeartFeatures.Source, HeartFeatures.Names) : []),
        }).Distinct().Where(Wants)];
    }

    public bool Wants(string column) => (Sets.Count == 0 || Sets.Any(set => Holds(set, column)))
        && (Modalities.Count == 0 || Modalities.Contains(ModalityOf(column)))
        && (ColumnPatterns.Count == 0 || ColumnPatterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, column)));

    private static Modality ModalityOf(string column) => FeatureTable.IsBold(column) ? Modality.Bold
        : FeatureTable.Split(column).Source.Equals(HeartFeatures.Source, StringComparison.OrdinalIgnoreCase) ? Modality.Heart
        : Modality.Eeg;

    private static bool Holds(FeatureSet set, string column) => (set switch
    {
        FeatureSet.Presleep => MarkerTable.Names,
        FeatureSet.Staging => StagingTable.Columns,
        FeatureSet.Multimodal => ChannelFeatures.MultimodalNames.Concat(HeartFeatures.Names),
        _ => ChannelFeatures.ComplexityNames,
    }).Contains(FeatureTable.Split(column).Feature, StringComparer.OrdinalIgnoreCase);
}
