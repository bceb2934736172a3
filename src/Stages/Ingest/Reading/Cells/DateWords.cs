namespace Tailspan.Stages.Ingest.Reading.Cells;

/// <summary>The words that may stand in a date. They are listed here so that a machine's culture data cannot change a result.</summary>
internal static class DateWords
{
    /// <summary>English, German, French, Spanish, Italian, Portuguese and Dutch. Three letters or more of a name will do.</summary>
    private static readonly string[][] Months =
    [
        ["january", "januar", "jänner", "janvier", "enero", "gennaio", "janeiro", "januari"],
        ["february", "februar", "février", "fevrier", "febrero", "febbraio", "fevereiro", "februari"],
        ["march", "märz", "mrz", "mars", "marzo", "março", "maart", "mrt"],
        ["april", "avril", "abril", "aprile"],
        ["may", "mai", "mayo", "maggio", "maio", "mei"],
        ["june", "juni", "juin", "junio", "giugno", "junho"],
        ["july", "juli", "juillet", "julio", "luglio", "julho"],
        ["august", "août", "aout", "agosto", "augustus"],
        ["september", "septembre", "septiembre", "settembre", "setembro"],
        ["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
        ["november", "novembre", "noviembre", "novembro"],
        ["december", "dezember", "décembre", "diciembre", "dicembre", "dezembro"],
    ];

    private static readonly string[] Weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    /// <summary>Notes a month's name, or the letter of 1980Q1, 1980M1 or 1980W01. False if the word has no place in a date.</summary>
    /// <param name="numbersBefore">How many numbers precede the word.</param>
    public static bool Read(ReadOnlySpan<char> text, int numbersBefore, ref int month, ref char letter)
    {
        var word = text.ToString().ToLowerInvariant();
        if (word is "q" or "m" or "w")
        {
            (var isFirst, letter) = (letter == ' ', word[0]);
            return isFirst;
        }

        if (word is "st" or "nd" or "rd" or "th" or "年" or "月" or "日" or "년" or "월" or "일")
        {
            return numbersBefore > 0;
        }

        if (word.Length < 3)
        {
            return false;
        }

        bool Names(string[] names) => Array.Exists(names, name => name.StartsWith(word, StringComparison.Ordinal));
        var found = Array.FindIndex(Months, Names);
        if (found < 0 || month > 0 || found != Array.FindLastIndex(Months, Names))
        {
            return Names(Weekdays);
        }

        month = found + 1;
        return true;
    }
}
