using System.Text;

namespace RealtimeSleep.Recordings.Tests.Text;

public class TextFileTests
{
    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, false)]
    [InlineData(1200, true)]
    [InlineData(1201, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Decodes_whatever_it_was_saved_as(int codePage, bool bom)
    {
        string text = new string('a', 65_535) + "µV – Zoë’s 5 € café";
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] bytes = [.. bom ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];

        Assert.Equal(text, Reading.With(bytes, TextFile.ReadAllText));
        Assert.Equal(text, Reading.With(Reading.Gzip(bytes), path =>
        {
            using var reader = TextFile.OpenReader(path);
            return reader.ReadToEnd();
        }));
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_named()
    {
        using var folder = new TempFolder();

        Assert.Contains("absent.txt: there is no such file",
            Assert.Throws<RecordingException>(() => TextFile.ReadAllText(folder.File("absent.txt"))).Message);
        Assert.Contains("is a folder", Assert.Throws<RecordingException>(() => TextFile.OpenReader(folder.Path)).Message);
    }
}
