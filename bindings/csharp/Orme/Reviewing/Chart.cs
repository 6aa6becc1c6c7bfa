using System.Globalization;
using System.Xml.Linq;

namespace Orme;

/// <summary>One chart of an SVG picture. Positions within it are in pixels.</summary>
internal sealed class Chart
{
    public const string Grey = "#555", Pale = "#bbb", Red = "#d55e00";

    private const int Width = 760, Left = 170, Right = Width - 70, Top = 32, Below = 46, RowHeight = 16;
    private const int LongestLabel = 22, LongestTitle = 100;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly XElement group = new(Svg + "g");
    private readonly int bottom;

    /// <summary>Starts a chart as high as this many rows of text.</summary>
    public Chart(string title, int rows = 10)
    {
        bottom = Top + (RowHeight * rows);
        Label(10, Top - 12, title, "start", LongestTitle).SetAttributeValue("font-weight", "bold");
        Add("path", ("d", $"M{Left} {Top}V{bottom}H{Right}"), ("stroke", Grey), ("fill", "none"));
    }

    /// <summary>The charts, one below another, as an SVG document.</summary>
    public static string Stack(IEnumerable<Chart> charts)
    {
        XElement picture = Element("svg", ("role", "img"), ("font-family", "sans-serif"), ("font-size", 12));
        picture.Add(Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "white")));
        int height = 0;
        foreach (Chart chart in charts)
        {
            chart.group.SetAttributeValue("transform", $"translate(0 {height})");
            picture.Add(chart.group);
            height += chart.bottom + Below;
        }
        picture.Add(
            new XAttribute("width", Width),
            new XAttribute("height", height),
            new XAttribute("viewBox", $"0 0 {Width} {height}"));
        return picture.ToString();
    }

    /// <summary>The place of a share of the way from left to right.</summary>
    public static double X(double share) => Left + 6 + (share * (Right - Left - 12));

    /// <summary>The place of a share of the way from the bottom to the top.</summary>
    public double Y(double share) => bottom - 6 - (share * (bottom - Top - 12));

    /// <summary>Names a row, counted from the top, and gives its place.</summary>
    public double Row(int row, string name)
    {
        double y = Top + (RowHeight * (row + 0.5));
        Line([(Left, y), (Right, y)], "#eee");
        Label(Left - 6, y + 4, name, "end", LongestLabel);
        return y;
    }

    public void AxisBelow(string name, IEnumerable<(double Share, string Label)> ticks)
    {
        foreach ((double share, string label) in ticks)
        {
            Line([(X(share), bottom), (X(share), bottom + 4)], Grey);
            Label(X(share), bottom + 16, label, "middle", LongestLabel);
        }
        Label(X(0.5), bottom + 32, name, "middle", LongestTitle);
    }

    public void AxisAtLeft(string name, IEnumerable<(double Share, string Label)> ticks)
    {
        foreach ((double share, string label) in ticks)
        {
            Line([(Left - 4, Y(share)), (Left, Y(share))], Grey);
            Label(Left - 6, Y(share) + 4, label, "end", LongestLabel);
        }
        Label(10, Y(0.5) + 4, name, "start", LongestLabel / 2);
    }

    public void Upright(double x) => Line([(x, Top), (x, bottom)], Pale);

    public void Bar(double left, double right, double y, string hint) => Add(
        "rect", ("x", left - 1), ("y", y - 5), ("width", right - left + 2), ("height", 10), ("fill", Red))
        .Add(new XElement(Svg + "title", Printable(hint)));

    /// <summary>A line through the points. One that is not finite breaks it.</summary>
    public void Line(IEnumerable<(double X, double Y)> points, string colour)
    {
        List<string> steps = [];
        string? last = null;
        foreach (string? place in points.Select(Place))
        {
            if (place != null && place != last)
            {
                steps.Add(last == null ? $"M{place}h0" : $"L{place}");
            }
            last = place;
        }
        Stroke(steps, colour, 1.5);
    }

    /// <summary>Dots that fall on one pixel are drawn once, so a large table makes no large picture.</summary>
    public void Dots(IEnumerable<(double X, double Y)> points, string colour, double size) =>
        Stroke(points.Select(Place).OfType<string>().Distinct().Select(place => $"M{place}h0"), colour, size);

    private static string? Place((double X, double Y) point) => Math.Abs(point.X + point.Y) <= double.MaxValue
        ? string.Format(CultureInfo.InvariantCulture, "{0:0} {1:0}", point.X, point.Y)
        : null;

    // XML cannot hold control characters, even escaped.
    private static string Printable(string text) =>
        new([.. text.Select(letter => char.IsControl(letter) || letter >= '\uFFFE' ? '\uFFFD' : letter)]);

    private static XElement Element(string name, params (string Name, object Value)[] attributes) => new(
        Svg + name,
        attributes.Select(one => new XAttribute(one.Name, one.Value is double x ? Math.Round(x, 1) : one.Value)));

    private XElement Add(string name, params (string Name, object Value)[] attributes)
    {
        XElement element = Element(name, attributes);
        group.Add(element);
        return element;
    }

    private void Stroke(IEnumerable<string> steps, string colour, double width) => Add(
        "path", ("d", string.Concat(steps)), ("stroke", colour), ("stroke-width", width), ("stroke-linecap", "round"),
        ("fill", "none"));

    // Text that is cut short shows in full under the pointer.
    private XElement Label(double x, double y, string text, string anchor, int longest)
    {
        var letters = new StringInfo(Printable(text));
        XElement label = Add("text", ("x", x), ("y", y), ("text-anchor", anchor));
        if (letters.LengthInTextElements <= longest)
        {
            label.Add(letters.String);
        }
        else
        {
            label.Add(letters.SubstringByTextElements(0, longest - 1) + "…");
            label.Add(new XElement(Svg + "title", letters.String));
        }
        return label;
    }
}
