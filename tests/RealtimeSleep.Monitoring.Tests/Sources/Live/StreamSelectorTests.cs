using RealtimeSleep.Lsl;
using RealtimeSleep.Monitoring.Selection;
using RealtimeSleep.Monitoring.Sources.Live;
using static RealtimeSleep.Monitoring.Tests.Sources.Live.Wearer;

namespace RealtimeSleep.Monitoring.Tests.Sources.Live;

public sealed class StreamSelectorTests
{
    private static readonly StreamInfo Ann = Headband("Ann EEG").Info;
    private static readonly StreamInfo Bob = Headband("Bob EEG").Info;
    private static readonly StreamInfo BobsPulse = Stream("Bob PPG", "PPG", 64, "", "PPG");
    private static readonly StreamInfo FirstStrap = Strap("A").Info;
    private static readonly StreamInfo SecondStrap = Strap("B").Info;

    [Fact]
    public void Two_headsets_need_a_flag_and_nothing_is_opened_meanwhile()
    {
        StreamPlan plan = Selector().Select([Ann, Bob, FirstStrap]);
        Assert.Empty(plan.Uses);
        Assert.Contains("'Ann EEG', 'Bob EEG'. Choose one with --stream", Assert.Single(plan.Advice));
    }

    [Fact]
    public void A_named_headset_takes_a_stray_strap_but_never_another_headsets_pulse()
    {
        StreamSelector selector = Selector(new LslSourceOptions { StreamName = "Ann EEG" });
        Assert.Equal(["Ann EEG", "A"], Names(selector.Select([Ann, Bob, BobsPulse, FirstStrap])));
        Assert.Equal(["Ann EEG"], Names(selector.Select([Ann, BobsPulse])));
    }

    [Fact]
    public void Two_straps_need_a_flag_while_the_EEG_goes_on()
    {
        StreamPlan plan = Selector().Select([Ann, FirstStrap, SecondStrap]);
        Assert.Equal(["Ann EEG"], Names(plan));
        Assert.Contains("--heart-stream", Assert.Single(plan.Advice));
        Assert.Equal(["Ann EEG", "B"],
            Names(Selector(new LslSourceOptions { HeartStreamName = "B" }).Select([Ann, FirstStrap, SecondStrap])));
    }

    [Fact]
    public void A_replacement_strap_is_taken_but_not_one_that_was_there_beside_ours()
    {
        StreamSelector selector = Selector();
        selector.Select([Ann, FirstStrap]);
        Assert.Equal(["Ann EEG", "A"], Names(selector.Select([Ann, FirstStrap, SecondStrap])));
        Assert.Equal(["Ann EEG"], Names(selector.Select([Ann, SecondStrap])));
        Assert.Equal(["Ann EEG", "C"], Names(selector.Select([Ann, SecondStrap, Strap("C").Info])));
    }

    [Fact]
    public void A_headset_with_its_own_ECG_needs_no_strap() =>
        Assert.Equal(
            ["PSG"], Names(Selector().Select([Stream("PSG", "EEG", 500, "uV", "F3", "F4", "ECG"), FirstStrap, SecondStrap])));

    [Fact]
    public void A_stream_of_another_type_is_not_mistaken_for_EEG()
    {
        StreamPlan plan = Selector()
            .Select([new StreamInfo("Mic", "Audio", 2, 1000), new StreamInfo("Notes", "EEG", 1, 256, ChannelFormat.Text)]);
        Assert.Empty(plan.Uses);
        Assert.Contains("In reach: 'Mic', 'Notes'", Assert.Single(plan.Advice));
    }

    [Fact]
    public void Channel_numbers_do_not_turn_a_strap_into_EEG()
    {
        var options = new LslSourceOptions { Channels = new ChannelOptions { Left = "1" } };
        Assert.Equal([(false, true)], Selector(options).Select([FirstStrap]).Uses.Select(use => (use.Eeg, use.Heart)));
    }

    [Fact]
    public void Unusable_EEG_is_explained_in_printable_words()
    {
        StreamPlan plan = Selector().Select([Stream("Cap\u001b[2J", "EEG", 256, "uV", "O1", "O2", "Pz")]);
        Assert.Contains("O1, O2, Pz", Assert.Single(plan.Advice));
        Assert.Contains("--left", plan.Advice[0]);
        Assert.DoesNotContain('\u001b', plan.Advice[0]);
    }

    [Fact]
    public void Two_devices_under_one_name_draw_a_warning() => Assert.Contains(
        "different people", Assert.Single(Selector().Select([Ann with { SourceId = "1" }, Ann with { SourceId = "2" }]).Advice));

    private static StreamSelector Selector(LslSourceOptions options = null) =>
        new(options ?? new LslSourceOptions(), new LslSettings());

    private static IEnumerable<string> Names(StreamPlan plan) => plan.Uses.Select(use => use.Info.Name);
}
