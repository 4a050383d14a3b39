using System.Globalization;

namespace Wtd.Langevin;

/// <summary>One of several equal parts of a run. Together they hold exactly the waits of the unsplit run.</summary>
public sealed record Shard
{
    /// <summary>Names a part.</summary>
    /// <param name="index">Which part, from 0.</param>
    /// <param name="count">How many parts there are.</param>
    /// <exception cref="ArgumentOutOfRangeException">The count is not positive, or the index is negative or not below it.</exception>
    public Shard(int index, int count) =>
        (Count, Index) = (Require.AtLeast(count, 1), (int)Require.Between(index, 0, count - 1));

    /// <summary>The unsplit run.</summary>
    public static Shard Whole { get; } = new(0, 1);

    /// <summary>Which part this is, from 0.</summary>
    public int Index { get; }

    /// <summary>How many parts there are.</summary>
    public int Count { get; }

    /// <summary>The part that a Slurm job array, <c>srun</c>, MPICH or Open MPI gave this process.</summary>
    /// <remarks>Ranks within the tasks of an array multiply: 10 tasks of 4 ranks make 40 shards.</remarks>
    /// <exception cref="InvalidOperationException">None of them started the process, or their variables make no sense.</exception>
    public static Shard FromEnvironment() => FromVariables(Environment.GetEnvironmentVariable);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"shard {Index} of {Count}");

    internal static Shard FromVariables(Func<string, string?> variable)
    {
        // MPI comes first: inside a Slurm job its ranks inherit the SLURM_PROCID of the daemon that started them.
        // A batch script has a SLURM_PROCID too, but only srun sets SLURM_STEP_NUM_TASKS.
        var rank = Rank("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE")
            ?? Rank("PMI_RANK", "PMI_SIZE")
            ?? Rank("SLURM_PROCID", "SLURM_STEP_NUM_TASKS");
        var task = ArrayTask();
        return task is not null && rank is not null
            ? new((task.Index * rank.Count) + rank.Index, checked(task.Count * rank.Count))
            : task ?? rank ?? throw new InvalidOperationException(
                "The environment names no shard. Start the program in a Slurm job array, by srun or by mpirun, " +
                "or pass new Shard(index, count).");

        int? Number(string name) => variable(name) is not { Length: > 0 } text ? null
            : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value
            : throw new InvalidOperationException($"{name} must be a whole number, but is \"{text}\".");

        Shard? Rank(string indexName, string countName) =>
            Number(countName) is not { } count ? null
            : Number(indexName) is { } index && index < count ? new(index, count)
            : throw new InvalidOperationException(
                Invariant($"{indexName} must be below {countName} = {count}, but is \"{variable(indexName)}\"."));

        Shard? ArrayTask()
        {
            if (Number("SLURM_ARRAY_TASK_ID") is not { } id)
            {
                return null;
            }

            var (first, stride) = (Number("SLURM_ARRAY_TASK_MIN") ?? 0, Math.Max(Number("SLURM_ARRAY_TASK_STEP") ?? 1, 1));
            var count = Number("SLURM_ARRAY_TASK_COUNT") ?? 0;
            var last = first + ((count - 1L) * stride);
            return id >= first && id <= last && (id - first) % stride == 0 && (Number("SLURM_ARRAY_TASK_MAX") ?? last) == last
                ? new((id - first) / stride, count)
                : throw new InvalidOperationException(Invariant(
                    $"SLURM_ARRAY_TASK_ID = {id} is not one of SLURM_ARRAY_TASK_COUNT = {count} evenly spaced tasks from {first}. " +
                    $"Submit a plain range such as --array=0-9, or pass new Shard(index, count)."));
        }
    }

    /// <summary>The numbers of this part's waits, in a run of <paramref name="total"/>.</summary>
    internal (int First, int Length) Range(int total)
    {
        var first = (int)((long)total * Index / Count);
        return (first, (int)((long)total * (Index + 1) / Count) - first);
    }
}
