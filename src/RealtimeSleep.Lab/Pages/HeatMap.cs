namespace RealtimeSleep.Lab.Pages;

/// <summary>A matrix as colours: white at zero, blue above, red below and grey for NaN.</summary>
/// <param name="Rows">Labels, from the top.</param>
/// <param name="Columns">Labels, from the left.</param>
/// <param name="Value">By row and column.</param>
internal sealed record HeatMap(IReadOnlyList<string> Rows, IReadOnlyList<string> Columns, Func<int, int, double> Value)
{
    private const int ScaleSteps = 21;
    private const double ScaleStepWidth = 6;

    /// <summary>The size at which the colour is full; by default the largest in the matrix.</summary>
    public double? Limit { get; init; }

    /// <summary>What to write in a cell, by row and column.</summary>
    public Func<int, int, string>? Label { get; init; }

    public Drawing Draw()
    {
        (int Row, int Column)[] cells = [.. Rows.SelectMany((_, row) => Columns.Select((_, column) => (row, column)))];
        double[] values = [.. cells.Select(cell => Value(cell.Row, cell.Column))];
        string[] labels = [.. cells.Select(cell => Label?.Invoke(cell.Row, cell.Column) ?? "")];
        double limit = Limit ?? values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        double width = Math.Max(Math.Clamp(760.0 / Math.Max(1, Columns.Count), 15, 40), Drawing.WidthOf(labels) + 6);
        double height = Math.Clamp(600.0 / Math.Max(1, Rows.Count), 15, 28);
        bool upright = Drawing.WidthOf(Columns) > width;
        double left = Math.Max(Drawing.WidthOf(Rows) + 10, 20), top = upright ? Drawing.WidthOf(Columns) + 10 : 24;
        double floor = top + (Rows.Count * height);
        var drawing = new Drawing(left + Math.Max(Columns.Count * width, ScaleSteps * ScaleStepWidth) + 4, floor + 42);
        foreach ((int row, string name) in Rows.Index())
            drawing.Text(left - 6, top + ((row + 0.5) * height), name, "end");
        foreach ((int column, string name) in Columns.Index())
        {
            drawing.Text(
                left + ((column + 0.5) * width), top - (upright ? 5 : 10), name, upright ? "start" : "middle", upright ? -90 : 0);
        }

        foreach ((int index, (int row, int column)) in cells.Index())
        {
            double x = left + (column * width), y = top + (row * height);
            double share = limit > 0 ? values[index] / limit : 0 * values[index];
            drawing.Box(x, y, width - 1, height - 1, Colour(share), $"{Rows[row]}, {Columns[column]}: {values[index]:G3}");
            if (labels[index].Length > 0)
                drawing.Text(x + (width / 2), y + (height / 2), labels[index], light: Math.Abs(share) > 0.62);
        }

        DrawScale(drawing, left, floor + 10, values.Any(value => value < 0) ? -1 : 0, limit);
        return drawing;
    }

    private static void DrawScale(Drawing drawing, double left, double top, double lowestShare, double limit)
    {
        for (int step = 0; step < ScaleSteps; step++)
        {
            string colour = Colour(double.Lerp(lowestShare, 1, step / (ScaleSteps - 1.0)));
            drawing.Box(left + (step * ScaleStepWidth), top, ScaleStepWidth + 0.5, 9, colour);
        }

        drawing.Text(left, top + 20, $"{lowestShare * limit:G2}", "start");
        drawing.Text(left + (ScaleSteps * ScaleStepWidth), top + 20, $"{limit:G2}", "end");
    }

    private static string Colour(double share)
    {
        if (double.IsNaN(share))
            return "#c4c8cd";
        (int red, int green, int blue) = share < 0 ? (178, 24, 43) : (22, 90, 160);
        int Mix(int full) => (int)double.Lerp(248, full, Math.Min(1, Math.Abs(share)));
        return $"#{Mix(red):x2}{Mix(green):x2}{Mix(blue):x2}";
    }
}
