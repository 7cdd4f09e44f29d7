using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace RealtimeSleep.Lsl.Native;

/// <summary>The part of liblsl's C API that an inlet needs. Times are seconds, and chunk lengths count values.</summary>
internal static partial class Liblsl
{
    public const string Name = "lsl";
    public const int TimeoutError = -1;

    [LibraryImport(Name, EntryPoint = "lsl_set_config_content", StringMarshalling = StringMarshalling.Utf8)]
    public static partial void SetConfigContent(string content);

    [LibraryImport(Name, EntryPoint = "lsl_protocol_version")]
    public static partial int ProtocolVersion();

    [LibraryImport(Name, EntryPoint = "lsl_local_clock")]
    public static partial double LocalClock();

    [LibraryImport(Name, EntryPoint = "lsl_resolve_bypred", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Resolve([Out] nint[] infos, uint capacity, string predicate, int minimum, double timeout);

    [LibraryImport(Name, EntryPoint = "lsl_get_xml")]
    public static partial nint GetXml(InfoHandle info);

    [LibraryImport(Name, EntryPoint = "lsl_destroy_string")]
    public static partial void DestroyString(nint text);

    [LibraryImport(Name, EntryPoint = "lsl_create_inlet")]
    public static partial InletHandle CreateInlet(InfoHandle info, int bufferSeconds, int longestChunk, int recover);

    [LibraryImport(Name, EntryPoint = "lsl_get_fullinfo")]
    public static partial InfoHandle GetFullInfo(InletHandle inlet, double timeout, out int error);

    [LibraryImport(Name, EntryPoint = "lsl_open_stream")]
    public static partial void OpenStream(InletHandle inlet, double timeout, out int error);

    [LibraryImport(Name, EntryPoint = "lsl_time_correction")]
    public static partial double TimeCorrection(InletHandle inlet, double timeout, out int error);

    [LibraryImport(Name, EntryPoint = "lsl_pull_sample_d")]
    public static partial double PullSample(InletHandle inlet, Span<double> values, int count, double timeout, out int error);

    [LibraryImport(Name, EntryPoint = "lsl_pull_sample_l")]
    public static partial double PullSample(InletHandle inlet, Span<long> values, int count, double timeout, out int error);

    [LibraryImport(Name, EntryPoint = "lsl_pull_sample_buf")]
    public static partial double PullSample(
        InletHandle inlet, Span<nint> texts, Span<uint> lengths, int count, double timeout, out int error);

    [LibraryImport(Name, EntryPoint = "lsl_pull_chunk_d")]
    public static partial CULong PullChunk(
        InletHandle inlet, Span<double> values, Span<double> stamps, CULong valueCount, CULong stampCount,
            double timeout, out int error);

    [LibraryImport(Name, EntryPoint = "lsl_destroy_inlet")]
    private static partial void DestroyInlet(nint inlet);

    [LibraryImport(Name, EntryPoint = "lsl_destroy_streaminfo")]
    private static partial void DestroyInfo(nint info);

    /// <summary>Released with the last description that refers to it.</summary>
    internal sealed class InfoHandle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
    {
        public InfoHandle(nint info)
            : this() => SetHandle(info);

        protected override bool ReleaseHandle()
        {
            DestroyInfo(handle);
            return true;
        }
    }

    /// <summary>Stays valid until a call that is using it returns.</summary>
    internal sealed class InletHandle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
    {
        protected override bool ReleaseHandle()
        {
            DestroyInlet(handle);
            return true;
        }
    }
}
