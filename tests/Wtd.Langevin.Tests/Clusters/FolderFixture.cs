namespace Wtd.Langevin.Tests.Clusters;

/// <summary>Gives each test an empty folder.</summary>
public abstract class FolderFixture
{
    private DirectoryInfo _folder = null!;

    [SetUp]
    public void CreateFolder() => _folder = Directory.CreateTempSubdirectory();

    [TearDown]
    public void DeleteFolder() => _folder.Delete(recursive: true);

    protected static void AssertRefused(Func<object> action, string path, string reason) =>
        Assert.That(() => action(),
            Throws.InstanceOf<InvalidDataException>().With.Message.StartsWith($"\"{path}\"").And.Message.Contains(reason));

    protected string InFolder(string name) => Path.Combine(_folder.FullName, name);
}
