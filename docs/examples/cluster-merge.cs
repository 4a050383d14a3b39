#:project ../../src/Wtd.Langevin/Wtd.Langevin.csproj
#:property PublishAot=false

// Merges the shards that cluster-worker left in a folder into merged.wtd and waits.csv, in the same folder.
using Wtd.Langevin;

if (args is not [var folder])
{
    Console.Error.WriteLine("Usage: cluster-merge FOLDER");
    return 2;
}

try
{
    var result = BrownianDistribution.Merge(Directory.GetFiles(folder, "shard-*.wtd"));
    result.Save(Path.Combine(folder, "merged.wtd"));
    result.WriteCsv(Path.Combine(folder, "waits.csv"));
    Console.WriteLine(result);
    return 0;
}
catch (Exception refusal) when (refusal is InvalidDataException or IOException or ArgumentException)
{
    Console.Error.WriteLine(refusal.Message);
    return 1;
}
