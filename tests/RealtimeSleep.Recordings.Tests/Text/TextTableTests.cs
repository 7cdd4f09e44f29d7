using System.Globalization;
using System.Text;
using RealtimeSleep.Recordings.Text;

namespace RealtimeSleep.Recordings.Tests.Text;

public class TextTableTests
{
    [Theory]
    [InlineData("file,n3_percent\na.edf,12.5\nb.edf,7\n")]
    [InlineData("FILE;N3 Percent\r\na.edf;12,5\r\n\r\n;\r\nb.edf;7")]
    [InlineData("Sleep study\n\nfile\tn3-percent\na.edf\t12,5\nb.edf\t7\n")]
    [InlineData("Sleep study,\n,\nfile,n3_percent\n\"a.edf\",\"12,5\"\n b.edf , 7 \n")]
    [InlineData("file,,scores\nfile,sex,n3_percent\n,,%\na.edf,f,12.5\nb.edf,m,7\n")]
    [InlineData("sep=;\rfile;n3_percent;\ra.edf;12.5;\r# checked\rb.edf;7;\r")]
    public void Gives_the_same_rows_however_it_was_saved(string text) => Assert.Equal(
        [("a.edf", 12.5), ("b.edf", 7.0)],
            Rows(text, table => (table.GetText(table.Require("file")), table.GetNumber(table.Require("n3_percent")))));

    [Theory]
    [InlineData("1.5  2\n 3  4\n", false)]
    [InlineData("# a b\n1.5 2\n3 4\n", true)]
    [InlineData("a\n1,5\n3\n", true)]
    [InlineData("Study, night 1\na,b\n1.5,2\n3,4\n", true)]
    [InlineData("```\n1.5,2,\n3,4,\n```\n", false)]
    [InlineData("a,b,c\n,,(g)\n1.5,2,0\n3,4,0\n", true)]
    [InlineData("a,b\ns,uV\n1.5,2\n3,4\n", true)]
    public void Finds_where_the_numbers_begin(string text, bool hasHeader) =>
        Assert.Equal([(1.5, hasHeader), (3.0, hasHeader)], Rows(text, table => (table.GetNumber(0), table.HasHeader)));

    [Theory]
    [InlineData("1,5", "1.234", 1234)]
    [InlineData("1,5", "1.234,5", 1234.5)]
    [InlineData("1.5", "1,234", 1234)]
    [InlineData("1,5", "1\u00A0234,5", 1234.5)]
    [InlineData("1.5", "\u22122.5E-1", -0.25)]
    [InlineData("1,234", "1,234", 1.234)]
    [InlineData("1", "#N/A", double.NaN)]
    public void Reads_a_number_as_its_neighbours_show(string neighbour, string text, double expected) =>
        Assert.Equal(expected, Rows($"a;b\n{neighbour};1\n{text};2\n", table => table.GetNumber(0))[1]);

    [Theory]
    [InlineData("Title\n\na,b\n1,2\n\nx\u001B,3\n4,5\n", "line 6: \"x?\" in column \"a\" is not a number")]
    [InlineData("a\tb\n1,234\t2\n", "line 2: \"1,234\" in column \"a\" could have a decimal or a thousands mark")]
    [InlineData("a,b\n1,2\n1,2\n1,5,2\n", "line 4: it has 3 fields")]
    [InlineData("a,b\n1,2\n1,5\" tall\n1,2\n1,6\"\n", "line 3: a quote")]
    [InlineData("b,c\n1,2\n", "no column \"a\". Its header has \"b\", \"c\"")]
    [InlineData("a,A\n1,2\n", "two columns are named")]
    public void Errors_name_the_line_and_the_value(string text, string message) =>
        Assert.Contains(
            message, Assert.Throws<RecordingException>(() => Rows(text, table => table.GetNumber(table.Require("a")))).Message);

    [Fact]
    public void Quoted_fields_keep_delimiters_quotes_and_line_breaks() =>
        Assert.Equal(
            ["x, \"y\"", "two\nlines", "z"], Rows("a,b\n1,\"x, \"\"y\"\"\"\n2,\"two\nlines\"\n3,z\n", table => table.GetText(1)));

    [Fact]
    public void The_fast_parser_gives_the_same_bits_as_the_frameworks()
    {
        var random = new Random(1);
        var numbers = new Numbers(["0.5"], ',');
        for (int i = 0; i < 50_000; i++)
        {
            string text = ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-5, 22)))
                .ToString($"F{random.Next(22)}", CultureInfo.InvariantCulture);

            Assert.True(numbers.TryParse(text, out double value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    private static List<T> Rows<T>(string text, Func<TextTable, T> read) => Reading.With(Encoding.UTF8.GetBytes(text), path =>
    {
        using var table = TextTable.Open(path);
        var rows = new List<T>();
        while (table.Read())
            rows.Add(read(table));
        return rows;
    });
}
