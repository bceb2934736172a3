namespace Tailspan.Stats.Solver

open System

/// The rows that the fit passes through, one in each slot, and the inverse of the matrix they form. Freeing a slot
/// gives an edge: the line along which the fit still passes through the other rows. Until a row fills slot k, the
/// slot holds coordinate k of the starting point in place.
[<Sealed>]
type internal Basis<'L when ILanes<'L>>(workspace: Workspace, size: int) =
    let width = Layout.padded size
    let members = workspace.Indices size
    let held = workspace.Strip size
    let targets = workspace.Zeros size
    let vectors = workspace.Matrix(size, size)
    // Edge j is row j of this matrix, so that a pivot needs no sum across a register.
    let inverse = workspace.Matrix(size, size)
    let squares = workspace.Strip size
    let pulls = workspace.Zeros size
    let ranks = workspace.Strip size
    let direction = workspace.Zeros size
    let work = workspace.Zeros size
    let correction = workspace.Zeros size
    let probe = workspace.Strip size
    let mutable vacancies = size

    /// Updates the inverse for a row whose fitted values along the edges are in `work`.
    let replace (slot: int) (way: float) (row: int) (target: float) (scores: Strip) =
        let factor = -way / work[slot]
        MatrixKernels<'L>.Scale(factor, work, width, work)
        work[slot] <- -factor - way
        MatrixKernels<'L>.RankOneUpdate(inverse, size, work, direction, scores, pulls, squares)

        if members[slot] < 0 then
            vacancies <- vacancies - 1

        members[slot] <- row
        held[slot] <- 1.0
        targets[slot] <- target

    do
        for slot in 0 .. size - 1 do
            probe[slot] <- Jitter.Values[slot &&& Jitter.Mask]

    /// The row in each slot, or -1.
    member _.Members: Indices = members

    member _.HasVacancy: bool = vacancies > 0

    /// The edge last passed to `Follow`.
    member _.Direction: Strip = direction

    /// Empties every slot, at a starting point.
    member _.Reset(point: Strip) : unit =
        optimiseAtOnce ()
        vacancies <- size
        inverse.First.Span(size * int inverse.Stride).Clear()
        vectors.First.Span(size * int vectors.Stride).Clear()

        for slot in 0 .. width - 1 do
            // Padding looks like a held row with an edge of no length, which is never chosen.
            held[slot] <- if slot < size then 0.0 else 1.0
            squares[slot] <- 1.0 - held[slot]

        for slot in 0 .. size - 1 do
            members[slot] <- -1
            targets[slot] <- point[slot]
            (inverse.Column slot)[slot] <- 1.0
            (vectors.Column slot)[slot] <- 1.0

    /// Finds how fast the rows outside the basis lower the loss along each edge, from their summed scores.
    member _.Price(scores: Strip) : unit =
        MatrixKernels<'L>.Combine(inverse, size, scores, width, false, pulls)

    /// The slot whose edge lowers the loss fastest per unit of distance, or raises it slowest. While any slot is empty
    /// it is one of those.
    member _.Steepest(tau: float) : int =
        optimiseAtOnce ()
        let offset, allowance, least = 'L.All(tau - 0.5), 'L.All -0.5, 'L.All 1e-200
        let handicap = 'L.All(if vacancies > 0 then -1e300 else 0.0)
        let mutable i = 0

        // `Descent` over `Length` for a register of slots at a time, squared with its sign kept to spare the root.
        while i < width do
            let isHeld: 'L = load held i

            let descent =
                'L.MultiplyAdd(isHeld, allowance, 'L.Abs('L.MultiplyAdd(isHeld, offset, load pulls i)))

            let steepness =
                'L.Divide('L.Multiply(descent, 'L.Abs descent), 'L.Add(load squares i, least))

            store ranks i ('L.MultiplyAdd(isHeld, handicap, steepness))
            i <- i + 'L.Width

        MatrixKernels<'L>.IndexOfLargest(ranks, width)

    /// The better way along an edge: 1 lifts the fit above the slot's row, and -1 drops it below.
    member _.Way(slot: int, tau: float) : float =
        Math.CopySign(1.0, pulls[slot] - held[slot] * (0.5 - tau))

    /// The rate at which the loss falls going the better way along an edge.
    member _.Descent(slot: int, tau: float) : float =
        abs (pulls[slot] - held[slot] * (0.5 - tau)) - 0.5 * held[slot]

    /// The distance that the fitted values move in a unit step along an edge.
    member _.Length(slot: int) : float = sqrt squares[slot]

    /// Sets `Direction`.
    member _.Follow(slot: int, way: float) : unit =
        optimiseAtOnce ()
        let mutable cell = skip (nativeint slot) inverse.First
        let stride, result = inverse.Stride, direction

        for k in 0 .. size - 1 do
            result[k] <- way * cell[0]
            cell <- skip stride cell

    /// The values of the row in a slot.
    member _.Vector(slot: int) : Strip = vectors.Column slot

    /// Puts a row in a slot, and prices the new edges. `Follow(slot, way)` must come first, and `Vector slot` must
    /// already hold the row's values.
    member _.Exchange(slot: int, way: float, row: int, target: float, scores: Strip) : unit =
        MatrixKernels<'L>.Combine(inverse, size, vectors.Column slot, width, false, work)
        replace slot way row target scores

    /// Puts a row in the empty slot that it fits most firmly, unless it depends on the rows already held.
    member this.Offer(row: int, values: Strip, target: float) : unit =
        optimiseAtOnce ()
        MatrixKernels<'L>.Combine(inverse, size, values, width, false, work)
        let mutable best = -1
        let mutable firmest = 1e-24 * MatrixKernels<'L>.Dot(values, values, width)

        for slot in 0 .. size - 1 do
            if members[slot] < 0 && work[slot] * work[slot] > firmest * squares[slot] then
                best <- slot
                firmest <- work[slot] * work[slot] / squares[slot]

        if best >= 0 then
            MatrixKernels<'L>.Scale(1.0, values, width, vectors.Column best)
            this.Follow(best, 1.0)
            replace best 1.0 row target values

    /// result += factor * the sum of the rows held.
    member _.AddRows(factor: float, result: Strip) : unit =
        MatrixKernels<'L>.Scale(factor, held, width, ranks)
        MatrixKernels<'L>.Combine(vectors, size, ranks, width, true, result)

    /// The point whose fitted values at the slots' rows are `values`.
    member _.Solve(values: Strip, point: Strip) : unit =
        MatrixKernels<'L>.Project(inverse, size, values, width, point)

    /// Finds the vertex, with one step of iterative refinement.
    member this.Locate(point: Strip) : unit =
        this.Solve(targets, point)
        MatrixKernels<'L>.Project(vectors, size, point, width, correction)
        MatrixKernels<'L>.AddScaled(-1.0, targets, width, correction)
        this.Solve(correction, work)
        MatrixKernels<'L>.AddScaled(-1.0, work, width, point)

    /// How far rounding has taken the stored inverse from the true one: the error of a round trip through both.
    member _.Drift() : float =
        optimiseAtOnce ()
        MatrixKernels<'L>.Combine(vectors, size, probe, width, false, work)
        MatrixKernels<'L>.Combine(inverse, size, work, width, false, correction)
        let mutable drift = 0.0

        for slot in 0 .. size - 1 do
            drift <- drift + abs (correction[slot] - probe[slot])

        drift / float size
