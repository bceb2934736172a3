namespace Tailspan.Stats.Solver

#nowarn "9"

open System
open System.Numerics

/// Dense linear algebra. Every `length` is a padded one.
[<AbstractClass; Sealed>]
type internal MatrixKernels<'L when ILanes<'L>> =
    /// The main kernel: the first `columns` of the matrix times the weights. It is added to the result if `accumulate`
    /// is set, and otherwise replaces it.
    static member Combine
        (matrix: Matrix, columns: int, weights: Strip, length: int, accumulate: bool, result: Strip)
        : unit =
        optimiseAtOnce ()
        let width = 'L.Width

        inBlocks width length (fun registers first ->
            let target = skip (nativeint first) result
            let mutable column = skip (nativeint first) matrix.First
            let mutable a = 'L.All 0.0
            let mutable b = a
            let mutable c = a
            let mutable d = a

            if accumulate then
                a <- load target 0

                if registers > 1 then
                    b <- load target width

                if registers > 2 then
                    c <- load target (2 * width)

                if registers > 3 then
                    d <- load target (3 * width)

            for k in 0 .. columns - 1 do
                let weight = 'L.All weights[k]
                a <- 'L.MultiplyAdd(weight, load column 0, a)

                if registers > 1 then
                    b <- 'L.MultiplyAdd(weight, load column width, b)

                if registers > 2 then
                    c <- 'L.MultiplyAdd(weight, load column (2 * width), c)

                if registers > 3 then
                    d <- 'L.MultiplyAdd(weight, load column (3 * width), d)

                column <- skip matrix.Stride column

            store target 0 a

            if registers > 1 then
                store target width b

            if registers > 2 then
                store target (2 * width) c

            if registers > 3 then
                store target (3 * width) d)

    /// result[k] = column k of the matrix, dotted with the vector.
    static member Project(matrix: Matrix, columns: int, vector: Strip, length: int, result: Strip) : unit =
        optimiseAtOnce ()

        inBlocks 1 columns (fun count first ->
            let one = matrix.Column first
            let two = skip matrix.Stride one
            let three = skip matrix.Stride two
            let four = skip matrix.Stride three
            let mutable a = 'L.All 0.0
            let mutable b = a
            let mutable c = a
            let mutable d = a
            let mutable i = 0

            while i < length do
                let values: 'L = load vector i
                a <- 'L.MultiplyAdd(values, load one i, a)

                if count > 1 then
                    b <- 'L.MultiplyAdd(values, load two i, b)

                if count > 2 then
                    c <- 'L.MultiplyAdd(values, load three i, c)

                if count > 3 then
                    d <- 'L.MultiplyAdd(values, load four i, d)

                i <- i + 'L.Width

            result[first] <- 'L.Sum a

            if count > 1 then
                result[first + 1] <- 'L.Sum b

            if count > 2 then
                result[first + 2] <- 'L.Sum c

            if count > 3 then
                result[first + 3] <- 'L.Sum d)

    /// Adds factors * multiples' to a square matrix. In the same pass it finds the new matrix times the weights, and the
    /// sum of squares of each of its rows.
    static member RankOneUpdate
        (matrix: Matrix, size: int, factors: Strip, multiples: Strip, weights: Strip, products: Strip, squares: Strip)
        : unit =
        optimiseAtOnce ()
        let width = 'L.Width

        inBlocks width (Layout.padded size) (fun registers first ->
            let inline factor register : 'L =
                if registers > register then
                    load factors (first + register * width)
                else
                    'L.All 0.0

            let f0, f1, f2, f3 = factor 0, factor 1, factor 2, factor 3
            let mutable column = skip (nativeint first) matrix.First
            let mutable p0 = 'L.All 0.0
            let mutable p1 = p0
            let mutable p2 = p0
            let mutable p3 = p0
            let mutable s0 = p0
            let mutable s1 = p0
            let mutable s2 = p0
            let mutable s3 = p0

            for k in 0 .. size - 1 do
                let multiple = 'L.All multiples[k]
                let weight = 'L.All weights[k]
                let cell = 'L.MultiplyAdd(multiple, f0, load column 0)
                store column 0 cell
                p0 <- 'L.MultiplyAdd(weight, cell, p0)
                s0 <- 'L.MultiplyAdd(cell, cell, s0)

                if registers > 1 then
                    let cell = 'L.MultiplyAdd(multiple, f1, load column width)
                    store column width cell
                    p1 <- 'L.MultiplyAdd(weight, cell, p1)
                    s1 <- 'L.MultiplyAdd(cell, cell, s1)

                if registers > 2 then
                    let cell = 'L.MultiplyAdd(multiple, f2, load column (2 * width))
                    store column (2 * width) cell
                    p2 <- 'L.MultiplyAdd(weight, cell, p2)
                    s2 <- 'L.MultiplyAdd(cell, cell, s2)

                if registers > 3 then
                    let cell = 'L.MultiplyAdd(multiple, f3, load column (3 * width))
                    store column (3 * width) cell
                    p3 <- 'L.MultiplyAdd(weight, cell, p3)
                    s3 <- 'L.MultiplyAdd(cell, cell, s3)

                column <- skip matrix.Stride column

            let inline keep register (product: 'L) (square: 'L) =
                if registers > register then
                    store products (first + register * width) product
                    store squares (first + register * width) square

            keep 0 p0 s0
            keep 1 p1 s1
            keep 2 p2 s2
            keep 3 p3 s3)

    static member Dot(a: Strip, b: Strip, length: int) : float =
        optimiseAtOnce ()
        let mutable sum = 'L.All 0.0
        let mutable i = 0

        while i < length do
            sum <- 'L.MultiplyAdd(load a i, load b i, sum)
            i <- i + 'L.Width

        'L.Sum sum

    /// result = factor * source.
    static member Scale(factor: float, source: Strip, length: int, result: Strip) : unit =
        optimiseAtOnce ()
        let factors = 'L.All factor
        let mutable i = 0

        while i < length do
            store result i ('L.Multiply(factors, load source i))
            i <- i + 'L.Width

    /// result += factor * source.
    static member AddScaled(factor: float, source: Strip, length: int, result: Strip) : unit =
        optimiseAtOnce ()
        let factors = 'L.All factor
        let mutable i = 0

        while i < length do
            store result i ('L.MultiplyAdd(factors, load source i, load result i))
            i <- i + 'L.Width

    /// The sum of squares of each row of the matrix.
    static member RowSquares(matrix: Matrix, columns: int, length: int, result: Strip) : unit =
        optimiseAtOnce ()
        let mutable i = 0

        while i < length do
            let mutable sum = 'L.All 0.0

            for k in 0 .. columns - 1 do
                let cell: 'L = load (matrix.Column k) i
                sum <- 'L.MultiplyAdd(cell, cell, sum)

            store result i sum
            i <- i + 'L.Width

    /// The first position of the largest value. No value may be NaN.
    static member IndexOfLargest(values: Strip, length: int) : int =
        optimiseAtOnce ()
        let mutable largest: 'L = load values 0
        let mutable i = 'L.Width

        while i < length do
            largest <- 'L.Max(largest, load values i)
            i <- i + 'L.Width

        let target = 'L.All('L.Largest largest)
        let mutable first = -64
        let mutable found = 0UL

        // One branch for 64 values, since where the largest lies cannot be predicted.
        while found = 0UL && first + 64 < length do
            first <- first + 64
            let mutable less = 0UL
            let span = Math.Min(64, length - first)
            i <- 0

            while i < span do
                less <- less ||| (uint64 ('L.LessBits(load values (first + i), target)) <<< i)
                i <- i + 'L.Width

            found <- ~~~less

        first + BitOperations.TrailingZeroCount found
