using System.Runtime.InteropServices;
using System.Text;

namespace RealtimeSleep.Lsl.Native;

/// <summary>Loads liblsl and hands it its configuration, which it reads once in a process.</summary>
internal static unsafe class LiblslLoader
{
    private const int OldestVersion = 114;
    private static readonly Lock Loading = new();
    private static string? _config;
    private static nint _library;

    public static void Load(LslSettings settings, string? path)
    {
        string config = NativeConfig.Text(settings);
        lock (Loading)
        {
            nint library = Open(path);
            if (_config is null)
            {
                if (_library == 0)
                {
                    NativeLibrary.SetDllImportResolver(
                        typeof(Liblsl).Assembly, (name, _, _) => name == Liblsl.Name ? _library : 0);
                }

                _library = library;
                Configure(config);
                _config = config;
            }
            else if (config != _config || library != _library)
            {
                throw new LslException("liblsl is already loaded with other settings. Give all its users the same LSL settings.");
            }
        }
    }

    private static nint Open(string? path)
    {
        path = new[] { path, Environment.GetEnvironmentVariable("LIBLSL"), Environment.GetEnvironmentVariable("PYLSL_LIB") }
            .FirstOrDefault(candidate => !string.IsNullOrEmpty(candidate));
        bool loaded = path is null
            ? NativeLibrary.TryLoad("lsl", typeof(Liblsl).Assembly, null, out nint library)
            : NativeLibrary.TryLoad(File.Exists(path) ? Path.GetFullPath(path) : path, out library);
        if (!loaded || !NativeLibrary.TryGetExport(library, "lsl_library_version", out nint version))
        {
            throw new LslException(
                $"liblsl could not be loaded{(path is null ? "" : $" from {path}")}. Give the path of lsl.dll, "
                + "liblsl.so or liblsl.dylib for this processor, or use the built-in LSL, which needs no library.");
        }

        return ((delegate* unmanaged[Cdecl]<int>)version)() >= OldestVersion
            ? library
            : throw new LslException("This liblsl is older than 1.14 and cannot be kept off the network. Install a newer one.");
    }

    private static void Configure(string config)
    {
        if (NativeLibrary.TryGetExport(_library, "lsl_set_config_content", out _))
        {
            Liblsl.SetConfigContent(config);
            _ = Liblsl.ProtocolVersion(); // The first call that needs the configuration reads it.
            return;
        }

        string file = Path.GetTempFileName();
        string? before = Environment.GetEnvironmentVariable("LSLAPICFG");
        try
        {
            File.WriteAllText(file, config);
            SetNativeVariable(file);
            _ = Liblsl.ProtocolVersion();
        }
        finally
        {
            SetNativeVariable(before ?? "");
            File.Delete(file);
        }
    }

    // .NET keeps its own copy of the environment, which the C runtime does not see.
    private static void SetNativeVariable(string value)
    {
        fixed (byte* name = "LSLAPICFG\0"u8, text = Encoding.UTF8.GetBytes(value + '\0'))
        {
            _ = OperatingSystem.IsWindows()
                ? ((delegate* unmanaged[Cdecl]<byte*, byte*, int>)NativeLibrary.GetExport(
                    NativeLibrary.Load("ucrtbase"), "_putenv_s"))(name, text)
                : ((delegate* unmanaged[Cdecl]<byte*, byte*, int, int>)NativeLibrary.GetExport(
                    NativeLibrary.GetMainProgramHandle(), "setenv"))(name, text, 1);
        }
    }
}
