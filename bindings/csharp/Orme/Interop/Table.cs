namespace Orme;

/// <summary>Owns a native table of results, and copies its columns.</summary>
internal readonly unsafe struct Table(nint table) : IDisposable
{
    public delegate int Maker<T>(T owner, out nint table);

    public int Rows { get; } = checked((int)Native.orme_table_rows(table));

    public static Table Of<T>(T owner, Maker<T> make)
    {
        make(owner, out nint made);
        return new Table(made);
    }

    public T[] Select<T>(Func<int, T> row) => [.. Enumerable.Range(0, Rows).Select(row)];

    public long[] Integers(string name)
    {
        long[] column = new long[Rows];
        fixed (long* entries = column)
        {
            Native.orme_table_integers(table, name, entries, (nuint)column.Length);
        }
        return column;
    }

    public int[] Indexes(string name) => Array.ConvertAll(Integers(name), index => checked((int)index));

    public DateTimeOffset[] Times(string name) => Array.ConvertAll(Integers(name), Nanoseconds.ToTime);

    public double[] Numbers(string name, int width = 1)
    {
        double[] column = new double[checked(Rows * width)];
        fixed (double* entries = column)
        {
            Native.orme_table_numbers(table, name, entries, (nuint)column.Length);
        }
        return column;
    }

    public string[] Texts(string name)
    {
        nint[] column = new nint[Rows];
        fixed (nint* entries = column)
        {
            Native.orme_table_texts(table, name, entries, (nuint)column.Length);
        }
        return Array.ConvertAll(column, text => Text.Decode(text)!);
    }

    public T[] Members<T>(string name) where T : struct => Array.ConvertAll(Texts(name), Text.ToEnum<T>);

    public void Dispose() => Native.orme_table_destroy(table);
}
