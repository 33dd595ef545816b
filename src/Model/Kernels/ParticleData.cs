namespace Chemotaxis.Model;

/// <summary>
/// The cells of a tile's trajectories, laid out for vector instructions in one of two ways that give the same bits.
/// With four lanes, trajectories A, B, C and cells 0, 1, 2, …:
/// <code>
///            replica-parallel      cell-parallel
/// block 0    A0 B0 C0 (C0)         A0 A1 A2  A3
/// block 1    A1 B1 C1 (C1)         A4 A5 A6  A7
/// block 2    A2 B2 C2 (C2)         A8 A9 (A9)(A9)
/// </code>
/// A group is the blocks of the trajectories that share their lanes. Spare lanes, in brackets, hold copies of the last
/// trajectory or cell, so that no kernel treats them specially.
/// Kernels know a cell by its rank, which is the order of all sums. It is the cell's own number, unless a
/// <see cref="StripSorter"/> has changed it.
/// </summary>
internal sealed class ParticleData
{
    /// <summary>Smaller clusters run faster in one lane, with the others spare, than spread over all.</summary>
    public const int FewestCellsCellParallel = 8;

    private readonly int[] ranks;

    public ParticleData(int cells, int trajectories, ColumnLayout? layout = null, bool isRanked = false)
    {
        ranks = isRanked ? new int[trajectories * cells] : [];
        Layout = layout ?? ColumnLayout.None;
        Cells = cells;
        Trajectories = trajectories;
        IsCellParallel = trajectories == 1 && cells >= FewestCellsCellParallel;
        Groups = (trajectories + Wide.Count - 1) / Wide.Count;
        BlocksPerGroup = IsCellParallel ? (cells + Wide.Count - 1) / Wide.Count : cells;
        Storage = new(Groups * BlocksPerGroup);
        Columns = new(checked(Storage.Length * Layout.Width));
        Generators = [.. Enumerable.Range(0, 1 + Layout.Streams).Select(_ => new GaussianNoise(Storage.Length))];
        Noise = Generators[0];
        CarriedColumns = Math.Min(Layout.Carried, Layout.Width);
        Slots = IsCellParallel ? [.. Enumerable.Range(0, cells).Select(Slot.At)] : [];
    }

    public int Cells { get; }
    public int Trajectories { get; }
    public bool IsCellParallel { get; }
    public bool IsRanked => ranks.Length > 0;
    public int Groups { get; }
    public int BlocksPerGroup { get; }
    public AlignedArray<CellBlock> Storage { get; }
    public ColumnLayout Layout { get; }

    /// <summary>The columns of the first block, then those of the second, and so on.</summary>
    public AlignedArray<Wide> Columns { get; }
    public int CarriedColumns { get; }

    /// <summary>The polarity's, and then those of the variables.</summary>
    public GaussianNoise[] Generators { get; }
    public GaussianNoise Noise { get; }
    public int TimesSorted { get; set; }

    /// <summary>In the cell-parallel layout, the slot of each rank. They are the first slots, in any order.</summary>
    public Slot[] Slots { get; }

    /// <summary>The rank of each cell, trajectory by trajectory. Empty unless <see cref="IsRanked"/>.</summary>
    public Span<int> Ranks => ranks;

    public Span<CellBlock> Blocks
    {
        [MethodImpl(Jit.Inline)]
        get => Storage.Span;
    }

    public ref CellBlock this[Slot slot]
    {
        [MethodImpl(Jit.Inline)]
        get => ref Blocks[slot.Block];
    }

    public ref double this[Slot slot, Location place]
    {
        [MethodImpl(Jit.Inline)]
        get => ref At(slot.Block, place).Lane(slot.Lane);
    }

    [MethodImpl(Jit.Inline)]
    public ref Wide At(int block, Location place) =>
        ref place.IsInBlock
            ? ref Unsafe.Add(ref Unsafe.As<CellBlock, Wide>(ref Storage[block]), place.Index)
            : ref Columns[(nint)block * Layout.Width + place.Index];

    /// <summary>What the cluster's velocity is the mean of. Where forces cancel, the polarity serves.</summary>
    [MethodImpl(Jit.Inline)]
    public ref Vector2Wide VelocityOf(int block) =>
        ref Layout.HasOwnVelocity
            ? ref Unsafe.As<Wide, Vector2Wide>(ref At(block, Layout.Velocity))
            : ref Storage[block].Polarity;

    /// <summary>Gives each cell the rank of its number. The cells must then be placed anew.</summary>
    public void RankByNumber()
    {
        for (var k = 0; k < ranks.Length; k++)
            ranks[k] = k % Cells;
    }

    [MethodImpl(Jit.Inline)]
    public Slot SlotOf(int trajectory, int cell) =>
        SlotAt(trajectory, IsRanked ? ranks[trajectory * Cells + cell] : cell);

    [MethodImpl(Jit.Inline)]
    public Slot SlotAt(int trajectory, int rank) =>
        IsCellParallel ? Slots[rank] : new(trajectory / Wide.Count * Cells + rank, trajectory % Wide.Count);

    /// <summary>For each lane of a group, where its trajectory's first cell is.</summary>
    [MethodImpl(Jit.Inline)]
    public Vector2Wide FirstCellOf(int group)
    {
        if (IsCellParallel)
        {
            var slot = SlotOf(0, 0);
            return new(Storage[slot.Block].Position[slot.Lane]);
        }
        var origin = Storage[group * Cells].Position;
        for (var lane = 0; IsRanked && lane < Wide.Count; lane++)
        {
            var trajectory = Math.Min(group * Wide.Count + lane, Trajectories - 1);
            var own = Storage[group * Cells + ranks[trajectory * Cells]].Position;
            var isLane = Vector.Equals(Vector<long>.Indices, new(lane));
            origin.X = Vector.ConditionalSelect(isLane, own.X, origin.X);
            origin.Y = Vector.ConditionalSelect(isLane, own.Y, origin.Y);
        }
        return origin;
    }

    /// <summary>In the order of their ranks.</summary>
    [MethodImpl(Jit.Hot)]
    public void ReadPositions(int trajectory, Span<Vec> positions)
    {
        for (var rank = 0; rank < Cells; rank++)
        {
            var slot = SlotAt(trajectory, rank);
            positions[rank] = this[slot].Position[slot.Lane];
        }
    }

    /// <summary>Makes the spare lanes copies of the last one in use.</summary>
    [MethodImpl(Jit.Hot)]
    public void FillSpareLanes()
    {
        for (var rank = IsCellParallel ? Cells - 1 : 0; rank < Cells; rank++)
        {
            var last = IsCellParallel ? Slot.At(rank) : SlotAt(Trajectories - 1, rank);
            for (var lane = last.Lane + 1; lane < Wide.Count; lane++)
            {
                this[last].CopyLane(lane, ref this[last], last.Lane);
                var spare = last with { Lane = lane };
                foreach (var generator in Generators)
                    generator[spare] = generator[last];
                for (var column = 0; column < CarriedColumns; column++)
                    this[spare, Location.Column(column)] = this[last, Location.Column(column)];
            }
        }
    }
}
