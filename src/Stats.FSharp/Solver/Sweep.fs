namespace Tailspan.Stats.Solver

#nowarn "9"

open System
open Microsoft.FSharp.NativeInterop
open Tailspan.Stats

/// Works through windows and levels, starting each fit from its nearest neighbour. Each window is orthonormalised on
/// its own rows, and only row numbers pass from one window to the next.
[<AbstractClass; Sealed>]
type internal Sweep<'L when ILanes<'L>> =
    /// Whether a window's vertices are a good start for the next. Those of a window that ends later never are: its
    /// rows would then reach the rounding of a fit that must not know them.
    static member private Leads(previous: Window, next: Window) : bool =
        let added = next.First + next.Count - (previous.First + previous.Count)
        added >= 0 && added + abs (next.First - previous.First) <= next.Count / 16 + 1

    /// Fits one window's levels in the order `ascending`. `bases` holds the rows of each level's last fit.
    static member private Levels
        (simplex: Simplex<'L>, taus: float[], ascending: int[], bases: int[], first: int, isWarm: bool)
        : Result<QuantileFit[], FitError> =
        optimiseAtOnce ()
        use pinned = fixed bases
        let fits = Array.zeroCreate taus.Length
        let mutable outcome = Ok fits
        let mutable rank = 0

        while outcome.IsOk && rank < taus.Length do
            let level, size = ascending[rank], bases.Length / taus.Length
            let members = Indices(NativePtr.add pinned (level * size))

            let result =
                if isWarm then
                    simplex.SolveFrom(taus[level], members, first)
                else
                    simplex.Solve taus[level]

            match result with
            | Error error -> outcome <- Error error
            | Ok fit ->
                fits[level] <- fit

                for slot in 0 .. size - 1 do
                    members[slot] <- first + simplex.Members[slot]

            rank <- rank + 1

        outcome

    /// The arguments must have been checked: nothing below this point tests a bound.
    static member Run
        (taus: float[], windows: Window[], design: float[][], response: float[], pivotLimit: int)
        : Result<QuantileFit[][], WindowError> =
        let ascending = Array.init taus.Length id
        Array.Sort(Array.copy taus, ascending)
        let longest = windows |> Array.fold (fun most window -> max most window.Count) 0
        use workspace = new Workspace(longest, design.Length)
        let bases = Array.zeroCreate (taus.Length * design.Length)
        let fits = Array.zeroCreate windows.Length
        let mutable outcome = Ok fits
        let mutable index = 0

        while outcome.IsOk && index < windows.Length do
            let window = windows[index]
            let isWarm = index > 0 && Sweep<'L>.Leads(windows[index - 1], window)
            workspace.Reset()
            let problem = Problem<'L>(workspace, design, response, window)

            let result =
                match problem.Load() with
                | Some error -> Error error
                | None ->
                    let simplex = Simplex<'L>(workspace, problem, pivotLimit)
                    Sweep<'L>.Levels(simplex, taus, ascending, bases, window.First, isWarm)

            match result with
            | Ok levels -> fits[index] <- levels
            | Error error -> outcome <- Error { Window = index; Error = error }

            index <- index + 1

        outcome
