using System.Text.RegularExpressions;

namespace RealtimeSleep.EndToEnd.Tests;

public class LoopbackOnlyTests
{
    // A network of the test's own, with an interface and a default route that lead nowhere: whatever the program
    // tried to send would show in the trace, and could reach no one.
    private const string Night = """
        ip link set lo up && ip link add lan type veth peer name nowhere && ip address add 192.0.2.1/24 dev lan \
          && ip link set lan up && ip link set nowhere up && ip route add default dev lan || exit 77
        traced() {
          name=$1; shift
          strace -f -qq --seccomp-bpf -e trace=bind,connect,sendto,sendmsg,sendmmsg -o "$FOLDER/$name" dotnet "$PROGRAM" "$@"
        }
        traced serve.trace serve "$WEARER" --speed max &
        traced monitor.trace monitor --duration 120 --json && wait
        """;

    [Fact]
    public async Task With_default_settings_every_address_that_is_bound_or_sent_to_is_loopback()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs network namespaces.");
        Prerequisites.Program("strace");
        using var folder = new TempFolder();
        string[] inOwnNetwork = ["--map-root-user", "--net", "sh", "-c"];
        using (var probe = new ChildProcess(Prerequisites.Program("unshare"), [.. inOwnNetwork, "true"]))
            Assert.SkipUnless(await probe.Exited() == 0, "Needs the right to make a network namespace.");

        using var night = new ChildProcess("unshare", [.. inOwnNetwork, Night], new Dictionary<string, string>
        {
            ["FOLDER"] = folder.Path,
            ["PROGRAM"] = Bedroom.ProgramPath,
            ["WEARER"] = WearerFile.Tense(folder),
            ["HOME"] = folder.Path,
            ["REALTIMESLEEP_DATA_DIR"] = folder.File("data"),
        });
        int exitCode = await night.Exited();

        Assert.SkipWhen(exitCode == 77, "Needs iproute2 and veth interfaces.");
        Assert.True(exitCode == 0 && night.Output.Contains("\"raised\""), night.Errors);
        string trace = File.ReadAllText(folder.File("monitor.trace")) + File.ReadAllText(folder.File("serve.trace"));
        Assert.All(["htons(1883)", "htons(5125)", "htons(16571)"], port => Assert.Contains(port, trace));
        Assert.All(
            Regex.Matches(trace, @"(?:inet_addr\(|AF_INET6, )""([^""]+)""").Select(address => address.Groups[1].Value).Distinct(),
            address => Assert.Matches(@"^(::ffff:)?127\.|^::1$", address));
    }
}
