using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Running;

/// <summary>The settings of several people in one process, checked so that nothing of one can reach another.</summary>
internal static class Ward
{
    public static List<Settings> Beds(Settings ward)
    {
        if (new Setting[] { Keys.Participant, Keys.Age, Keys.Sex, Keys.PastN3, Keys.Stream, Keys.HeartStream, Keys.Devices }
            .FirstOrDefault(personal => ward.TextOf(personal) is not null) is { } shared)
        {
            throw new UsageException(
                $"{shared.Key} is set for the whole ward, but belongs to one person. Move it into their [bed.NAME].");
        }

        List<Settings> beds = [.. ward.BedSections.Select(section => Bed(ward, section.Key, section.Value))];
        RequireUnique(beds, "participant", bed => [bed.Participant()]);
        RequireUnique(
            beds, "stream", bed => new[] { bed.Get(Keys.Stream), bed.Get(Keys.HeartStream) }.OfType<string>().Distinct());
        RequireUnique(beds, "device", bed => bed.ChosenDeviceSections().Select(device => device.Name));
        return beds;
    }

    private static Settings Bed(Settings ward, string name, Settings own)
    {
        if (own.Get(Keys.Stream) is null)
        {
            throw new UsageException(
                $"[bed.{name}] has no lsl.stream. Give each bed its headset's name, so that no one gets another's signal.");
        }

        if (new Setting[] { Keys.Mqtt, Keys.MqttListen, Keys.DataFolder, Keys.LslScope, Keys.LslPeers, Keys.Liblsl }
            .FirstOrDefault(common => own.TextOf(common) is not null) is { } misplaced)
        {
            throw new UsageException($"[bed.{name}] sets {misplaced.Key}, which all beds share. Move it to its own section.");
        }

        // A bed has only the devices and the page that it asks for.
        var defaults = new Settings();
        defaults.Set(Keys.Devices, "none", name);
        if (own.Get(Keys.PageListen) is null)
            defaults.Set(Keys.PageEnabled, "false", name);
        return ward.With(defaults).With(own);
    }

    private static void RequireUnique(List<Settings> beds, string what, Func<Settings, IEnumerable<string>> names)
    {
        var clash = beds.SelectMany(bed => names(bed).Select(name => (Name: name, Bed: bed.Participant())))
            .GroupBy(use => use.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(uses => uses.Count() > 1);
        if (clash is not null)
        {
            throw new UsageException(
                $"The {what} '{clash.Key}' belongs to {string.Join(" and ", clash.Select(use => use.Bed))}. "
                + "Give each bed its own.");
        }
    }
}
