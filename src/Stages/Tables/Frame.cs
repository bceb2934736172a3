namespace Tailspan.Stages.Tables;

/// <summary>
/// Named series over one unbroken run of periods. A period that a file lacks is a row of NaN, so a lag is always a lag in time.
/// </summary>
internal sealed class Frame
{
    public Frame(Period first, int length, IReadOnlyList<Series> series)
    {
        if (series.FirstOrDefault(column => column.Values.Length != length) is { } misfit)
        {
            throw new ArgumentException($"'{misfit.Name}' has {misfit.Values.Length} values for {length} periods.", nameof(series));
        }

        (First, Length, Series) = (first, length, series);
    }

    public Period First { get; }

    public int Length { get; }

    public IReadOnlyList<Series> Series { get; }

    public Period Last => First + (Length - 1);

    public Frequency Frequency => First.Frequency;

    /// <summary>Frames of one frequency side by side, over all their periods.</summary>
    public static Frame Join(IReadOnlyList<Frame> frames)
    {
        var filled = frames.Where(frame => frame.Length > 0).DefaultIfEmpty(frames[0]).ToList();
        var (first, last) = (filled.Min(frame => frame.First), filled.Max(frame => frame.Last));
        return frames.Count == 1
            ? frames[0]
            : new Frame(first, last - first + 1, [.. frames.SelectMany(frame => frame.Over(first, last).Series)]);
    }

    /// <summary>The series of that name or, failing that, the only one that differs from it in case and outer spaces alone.</summary>
    public Series? Find(string name) =>
        Series.FirstOrDefault(series => series.Name == name)
        ?? (Series.Where(series => series.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)).ToList() is [var only] ? only : null);

    /// <summary>The series that an option names, or an error at that option.</summary>
    public Series Get(string name, string option)
    {
        var series = Find(name)
            ?? throw new StageException(
                $"there is no column '{name}'. {Names.Suggest(name, Series.Select(column => column.Name))}", option);
        return series.Fault is null ? series : throw new StageException(series.Fault, option);
    }

    /// <summary>A series' value in a period; NaN outside the frame.</summary>
    public double At(Series series, Period period) => period >= First && period <= Last ? series.Values[period - First] : double.NaN;

    public Period? FirstObserved(Series series) => Array.FindIndex(series.Values, IsObserved) is >= 0 and var row ? First + row : null;

    public Period? LastObserved(Series series) => Array.FindLastIndex(series.Values, IsObserved) is >= 0 and var row ? First + row : null;

    /// <summary>The same series over other periods, cut or padded with NaN.</summary>
    public Frame Over(Period first, Period last)
    {
        var length = Math.Max(0, last - first + 1);
        if (first == First && length == Length)
        {
            return this;
        }

        var (from, to) = (Period.Max(first, First), Period.Min(last, Last));
        return new Frame(first, length, [.. Series.Select(series => series with { Values = Copy(series.Values) })]);

        double[] Copy(double[] values)
        {
            var copy = new double[length];
            Array.Fill(copy, double.NaN);
            if (from <= to)
            {
                Array.Copy(values, from - First, copy, from - first, to - from + 1);
            }

            return copy;
        }
    }

    /// <summary>The frame without the periods after <paramref name="last"/>.</summary>
    public Frame Until(Period last) => Over(First, Period.Min(last, Last));

    /// <summary>Other series over the same periods.</summary>
    public Frame With(IEnumerable<Series> series) => new(First, Length, [.. series]);

    /// <summary>
    /// Moves a series that is released late forward in time until its newest value stands at <paramref name="origin"/>.
    /// A model is then trained on values of the same age as the one it will forecast from.
    /// </summary>
    /// <returns>A frame of that one series, ending at the origin, and the number of periods it was moved.</returns>
    public (Frame Frame, int Age) AlignedTo(Period origin, Series series)
    {
        var known = With([series]).Until(origin);
        var newest = known.LastObserved(known.Series[0]) ?? origin;
        known = known.Over(Period.Min(First, newest), newest);
        var age = origin - newest;
        return (new Frame(known.First + age, known.Length, [known.Series[0] with { Moved = age }]), age);
    }

    /// <summary>The period that an option such as 'start' or 'end' names, at this frame's frequency.</summary>
    public Period? Resolve(Period? period, string option, bool atEnd) => period is not { } given
        ? null
        : given.As(Frequency, atEnd) ?? throw new StageException(
            Frequency == Frequency.Row
                ? $"'{option}' is the date {given}, but the data have no dates. Give a row number."
                : $"'{option}' is the row number {given}, but the data are dated. Write it like {First}.",
            option);

    private static bool IsObserved(double value) => !double.IsNaN(value);
}
