/// Times tailspan and its peers on one case, checks their losses, and words the results as Markdown tables.
module Tailspan.Benchmarks.Race

open System
open System.IO
open Tailspan.Stats
open Tailspan.Benchmarks.Cases
open Tailspan.Benchmarks.Contestants

type Entry =
    {
        Contestant: Contestant
        Timing: Timing
        /// Milliseconds for one sample.
        Median: float
        /// Each fit's loss over tailspan's, less one.
        Excess: float[]
    }

type Race =
    {
        Case: Case
        Ours: Entry
        /// Fastest first.
        Finishers: Entry list
        /// The other peers' names, and what became of them.
        Dropouts: (string * string) list
    }

let private milliseconds (case: Case) (seconds: float) = 1000.0 * seconds / float case.Samples

let run (python: string) (limit: TimeSpan) (case: Case) : Race =
    let folder = Directory.CreateTempSubdirectory "tailspan-benchmark-"

    try
        let input, output =
            Path.Combine(folder.FullName, "input"), Path.Combine(folder.FullName, "output")

        let data = samples case
        writeNumbers input (encode case data)

        let ours =
            measure limit output (tailspan case)
            |> Result.defaultWith (fun reason -> failwith $"tailspan: {reason}")

        let least = losses case data ours.Coefficients

        let entry (contestant: Contestant) (timing: Timing) =
            {
                Contestant = contestant
                Timing = timing
                Median = milliseconds case (Moments.quantileOfSorted 0.5 timing.Runs)
                Excess = Array.map2 (fun loss own -> loss / own - 1.0) (losses case data timing.Coefficients) least
            }

        let time (peer: Contestant) =
            measure limit output peer |> Result.map (entry peer)

        let results = [ for peer in peers python input -> peer.Name, time peer ]
        let finishers = results |> List.choose (snd >> Result.toOption)

        // A peer that could be the fastest also runs with OpenBLAS left to itself, and keeps its better time.
        let atItsBest (pinned: Entry) =
            if
                isBlasPinned ()
                && finishers |> List.forall (fun other -> pinned.Median < 1.5 * other.Median)
            then
                pinned
                :: Result.toList (
                    time
                        { pinned.Contestant with
                            FreesBlas = true
                        }
                )
                |> List.minBy _.Median
            else
                pinned

        {
            Case = case
            Ours = entry (tailspan case) ours
            Finishers = finishers |> List.map atItsBest |> List.sortBy _.Median
            Dropouts =
                results
                |> List.choose (function
                    | name, Error reason -> Some(name, reason)
                    | _, Ok _ -> None)
        }
    finally
        folder.Delete(recursive = true)

/// True if no peer ever found a lower loss, and the fastest found the same ones. An interior-point method stops within
/// about a millionth of the optimum.
let hasEqualLosses (race: Race) : bool =
    let isNeverLower (peer: Entry) =
        peer.Excess |> Array.forall (fun excess -> excess > -1e-11)

    match race.Finishers with
    | [] -> false
    | fastest :: _ -> List.forall isNeverLower race.Finishers && Array.max fastest.Excess < 1e-6

/// Three significant figures.
let figure (value: float) : string =
    value.ToString($"N{max 0 (2 - int (floor (log10 value)))}")

let summary (races: Race list) : string list =
    [
        "| Work | tailspan, ms | Fastest peer | Its ms | Ratio | Target | Losses |"
        "|---|--:|---|--:|--:|---|---|"
        for race in races do
            let start = $"| {race.Case.Title} | {figure race.Ours.Median}"

            match race.Finishers with
            | [] -> $"{start} | none finished | | | {race.Case.Target}x | unchecked |"
            | peer :: _ ->
                let ratio = peer.Median / race.Ours.Median
                let verdict = if ratio >= float race.Case.Target then "met" else "MISSED"
                let losses = if hasEqualLosses race then "equal" else "UNEQUAL"
                let comparison = $"{peer.Contestant.Name} | {figure peer.Median} | {ratio:F0}x"
                $"{start} | {comparison} | {race.Case.Target}x, {verdict} | {losses} |"
    ]

let details (races: Race list) : string list =
    let row (case: Case) (entry: Entry) =
        let time = milliseconds case >> figure

        let quartile (level: float) =
            time (Moments.quantileOfSorted level entry.Timing.Runs)

        [
            case.Name
            entry.Contestant.Name
            figure entry.Median
            $"{quartile 0.25} to {quartile 0.75}"
            string<int> entry.Timing.Runs.Length
            time entry.Timing.First
            string<int64>(entry.Timing.PeakBytes / 1_000_000L)
            (entry.Excess |> Array.maxBy abs).ToString "0e+0;-0e+0;0"
        ]
        |> String.concat " | "

    [
        "| Case | Solver | Median, ms | Quartiles, ms | Runs | First run, ms | Peak MB | Worst excess loss |"
        "|---|---|--:|--:|--:|--:|--:|--:|"
        for race in races do
            for entry in race.Ours :: race.Finishers do
                $"| {row race.Case entry} |"

            for name, reason in race.Dropouts do
                $"| {race.Case.Name} | {name} | {reason} | | | | | |"
    ]
