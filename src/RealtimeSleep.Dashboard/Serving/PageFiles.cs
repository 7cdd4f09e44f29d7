namespace RealtimeSleep.Dashboard.Serving;

/// <summary>The page's files, which are embedded in the program.</summary>
internal static class PageFiles
{
    public const string Html = "text/html; charset=utf-8";

    /// <summary>The file of exactly that name, or null.</summary>
    public static (byte[] Content, string Type)? Find(string name)
    {
        using Stream? resource = name.Length == 0 ? null : typeof(PageFiles).Assembly.GetManifestResourceStream(name);
        if (resource is null)
            return null;
        byte[] content = new byte[resource.Length];
        resource.ReadExactly(content);
        return (content, Path.GetExtension(name) switch
        {
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".svg" => "image/svg+xml",
            _ => Html,
        });
    }
}
