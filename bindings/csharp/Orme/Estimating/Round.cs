using System.Runtime.InteropServices;

namespace Orme;

/// <summary>
/// Checks a round's shape, which the C API must take on trust, and pins it for the push. T is double or float.
/// </summary>
internal readonly struct Round
{
    private readonly int rows;
    private readonly string[]? names;
    private readonly double[]? weights;

    public Round(int rows, IEnumerable<string>? names, double[]? weights)
    {
        this.rows = rows;
        this.names = names?.ToArray();
        this.weights = weights;
        RequireOneForEachRow(this.names?.Length, nameof(names));
        RequireOneForEachRow(weights?.Length, nameof(weights));
    }

    public static int RowsIn(int values, int dim)
    {
        Require.AtLeast(dim, 1, nameof(dim));
        return values % dim == 0
            ? values / dim
            : throw new ArgumentException($"the round has {values} values, which is no whole number of rows of {dim}");
    }

    public static double[]? WeightsOf(string[] names, IReadOnlyDictionary<string, double>? weights) =>
        weights == null ? null : [.. names.Select((name, row) =>
            name != null && weights.TryGetValue(name, out double weight)
                ? weight
                : throw new BadRowException(row, $"{Describe(row, names)} has no weight"))];

    /// <summary>The length of every row. If they differ, the library says which is to blame.</summary>
    public unsafe int DimOf<T>(T[][] reports)
    {
        int absent = Array.FindIndex(reports, row => row == null);
        if (absent >= 0)
        {
            throw new BadRowException(
                absent, $"{Describe(absent, names)} is null; a source that has nothing to report sends NaN");
        }
        int dim = rows == 0 ? 0 : reports[0].Length;
        if (Array.Exists(reports, row => row.Length != dim))
        {
            using var text = new PinnedNames(names);
            fixed (nuint* lengths = Array.ConvertAll(reports, row => (nuint)row.Length))
            fixed (nint* nameTable = text.Pointers)
            {
                Native.orme_check_lengths(lengths, (nuint)rows, nameTable);
            }
        }
        return dim;
    }

    /// <summary>Pushes rows that lie one after another from <paramref name="first"/>.</summary>
    public unsafe void Push<T>(EstimatorHandle estimator, ref T first, int dim) where T : unmanaged
    {
        int type = typeof(T) == typeof(float) ? Native.ORME_F32 : Native.ORME_F64;
        using var text = new PinnedNames(names);
        fixed (T* values = &first)
        fixed (nint* nameTable = text.Pointers)
        fixed (double* shares = weights)
        {
            Native.orme_push_strided(estimator, values, type, (nuint)rows, (nuint)dim, dim, 1, nameTable, shares);
        }
    }

    /// <summary>
    /// Pushes rows that are each a double[] or a float[] of <paramref name="dim"/> values, and whose outer array no one
    /// else has.
    /// </summary>
    public unsafe void Push(EstimatorHandle estimator, Array[] reports, int dim)
    {
        var pins = new GCHandle[rows];
        var pointers = new nint[rows];
        int pinned = 0;
        try
        {
            for (; pinned < rows; pinned++)
            {
                pins[pinned] = GCHandle.Alloc(reports[pinned], GCHandleType.Pinned);
                pointers[pinned] = pins[pinned].AddrOfPinnedObject();
            }
            Push(estimator, pointers, Array.ConvertAll(reports, TypeOf), (nuint)dim);
        }
        finally
        {
            while (pinned > 0)
            {
                pins[--pinned].Free();
            }
        }
    }

    private static int TypeOf(Array row) => (row is float[]) ? Native.ORME_F32 : Native.ORME_F64;

    private static string Describe(int row, string[]? names) =>
        names == null ? $"row {row}" : $"row {row} (source \"{names[row]}\")";

    private unsafe void Push(EstimatorHandle estimator, nint[] pointers, int[] types, nuint dim)
    {
        using var text = new PinnedNames(names);
        fixed (nint* nameTable = text.Pointers, rowTable = pointers)
        fixed (int* typeTable = types)
        fixed (double* shares = weights)
        {
            if (types.Distinct().Count() > 1)
            {
                // Only pieces have a type of their own, so each row goes as one piece.
                Native.orme_push_pieces(estimator, rowTable, typeTable, (nuint)rows, &dim, 1, nameTable, shares);
            }
            else
            {
                int type = rows == 0 ? Native.ORME_F64 : types[0];
                Native.orme_push_rows(estimator, rowTable, type, (nuint)rows, dim, nameTable, shares);
            }
        }
    }

    private void RequireOneForEachRow(int? count, string what)
    {
        if (count != null && count != rows)
        {
            throw new ArgumentException($"the round has {rows} rows, but {count} {what}");
        }
    }
}
