using System.Text;

namespace Wtd.Data.Tests.Tables;

/// <summary>One table, t = 0, 1, 2 and x = 0.5, −1.25, 300, as programs and people write it.</summary>
public class DialectTests
{
    private static readonly double[] Expected = [0.5, -1.25, 300];

    [TestCase("t,x\n0,0.5\n1,-1.25\n2,300\n")]
    [TestCase("t,x\r\n0,0.5\r1,-1.25\n2,300")]
    [TestCase("T , X \n0 , 0.5\n1 , -1.25\n2 , 3e2\n")]
    [TestCase("\"t\",\"x\"\n\"0\",\"0.5\"\n\"1\",\"−1.25\"\n\"2\",\"+300.\"\n")]
    [TestCase("t,x,\n0,0.5,\n\n1,-1.25,\n  \n2,300,\n,,\n,,\n")]
    [TestCase("t,x\n0,0.5,\n1,-1.25,\n2,300,\n")]
    [TestCase("t;x\n0;0,5\n1;-1,25\n2;3,0E+02\n")]
    [TestCase("sep=;\nt;x\n0;0.5\n1;-1.25\n2;300\n")]
    [TestCase("t,x\n0,\"0,5\"\n1,\"-1,25\"\n2,300\n")]
    [TestCase("t\tx\n0\t0,5\n1\t-1,25\n2\t300\n")]
    [TestCase("t x\n0,0 0,5\n1,0 -1,25\n2,0 300\n")]
    [TestCase("t|x\n0|0.5\n1|-1.25\n2|300\n")]
    [TestCase("Time, s;x\n0;0,5\n1;-1,25\n2;300\n")]
    [TestCase("x\n0,5\n-1,25\n300\n")]
    [TestCase("Trace\nx\n0.5\n-1.25\n300\n")]
    [TestCase("x (nm)\n0.5\n-1.25\n300\n")]
    [TestCase("Run 5, June,\n,\nt,x\ns,nm\n0,0.5\n1,-1.25\n2,300\n")]
    [TestCase("Rate,1000\nGain,2.5\nt,x\n-,1\n0,0.5\n1,-1.25\n2,300\n")]
    [TestCase("Trap 2 at 300 K\nSamples: 3\n\ntime (s)   x (nm)\n--------   ------\n0  0.5\n1  -1.25\n2  300\n")]
    [TestCase("t\t\tx\n0\t\t0.5\n1\t\t-1.25\n2\t\t300\n")]
    [TestCase("t\tx\n0\t\t0.5\n1\t-1.25\n\t2\t300\n")]
    [TestCase("t\tnote\tx\n0\t\t0.5\n1\t\t-1.25\n2\t\t300\n")]
    [TestCase("# t x\n0.000000000000000000e+00 5.000000000000000000e-01\n1 -1.250000000000000000e+00\n2 3e+02\n")]
    [TestCase("# t,x\n0,0.5\n1,-1.25\n2,300\n")]
    [TestCase("# t, x\n0 0.5 # first\n1 -1.25\n# the 5\" lens\n2 300\n")]
    [TestCase("x, t\n0.5 0\n-1.25 1\n300 2\n")]
    [TestCase("t,x\n\ns,nm\n0,0.5\n1,-1.25\n2,300\n")]
    [TestCase("Bead trace\n# t x\n0 0.5\n1 -1.25\n2 300\n")]
    [TestCase("#\"Step\",\"x (nm)\"\n0,0.5\n1,-1.25\n2,300\n")]
    [TestCase("# Columns: t x\n# s nm\n0 0.5\n1 -1.25\n2 300\n")]
    [TestCase("% t [s]\tx [nm]\n0\t0.5\n1\t-1.25\n2\t300\n")]
    [TestCase(",t,x\n0,0,0.5\n1,1,-1.25\n2,2,300.0\n")]
    [TestCase("\"\",\"t\",\"x\"\n\"1\",0,0.5\n\"2\",1,-1.25\n\"3\",2,300\n")]
    [TestCase("\"t\" \"x\" \"a b\"\n\"1\" 0 0.5 \"c d\"\n\"2\" 1 -1.25 \"\"\n\"3\" 2 300 NA\n")]
    [TestCase("   t     x\n0  0  0.50\n1  1 -1.25\n2  2 300.0\n")]
    [TestCase("  t  x\n  0  0.5000D+00\n  1 -.125d1\n  2  0.3000E+003\n")]
    [TestCase("label,x\n5\" disk,0.5\n\"a, \"\"b\"\"\n# c\",-1.25\n\"d\" e\",300\n")]
    [TestCase("t,x\n0,0.5\n\uFEFFt,x\n1,-1.25\n2,300\n\u001A")]
    [TestCase("```csv\nt,x\n0,0.5\n1,-1.25\n2,300\n```\n")]
    [TestCase("x,1,2\n0.5,1,1\n-1.25,1,1\n300,1,1\n")]
    [TestCase("#! FIELDS time x\n#! SET a 1\n 0 0.5\n 1 -1.25\n#! FIELDS time x\n#! SET a 1\n 2 300\n")]
    [TestCase("#! FIELDS time x y\n 0 0.5 1\n 1 -1.25 1\n 2 300 1\n 3 0.")]
    [TestCase("# made by gmx\n@ title \"A\"\n@ xaxis  label \"Time (ps)\"\n@ s0 legend \"y\"\n" +
        "@ s1 legend \"x\"\n0 1 0.5\n1 1 -1.25\n2 1 300\n&\n")]
    [TestCase("@ xaxis label \"t\"\n@ yaxis label \"x (nm)\"\n@TYPE xy\n0 0.5\n1 -1.25\n2 300\n")]
    [TestCase("#step r x\n0 ( 1 , 2 , 3 ) 0.5\n1 ( 1 , 2 , 3 ) -1.25\n#  step  r  x\n2 ( 1 , 2 , 3 ) 300\n")]
    [TestCase("# Data for fix a\n# TimeStep x\n0 0.5\n1 -1.25\n2 300\n")]
    [TestCase("# Data for fix a\n# TimeStep Number-of-rows\n# Row x\n10 2\n1 0.5\n2 -1.25\n20 1\n1 300\n")]
    [TestCase(
        "LAMMPS (2 Aug 2023)\n  4 atoms\n Step x\n 0 0.5\nWARNING: a\n 1 -1.25\nLoop time of 1\n9 9\nStep x\n2 300\nLoop time of 2\n")]
    [TestCase(
        "ITEM: TIMESTEP\n0\nITEM: BOX BOUNDS pp\n0 1\nITEM: ATOMS id x\n1 0.5\n2 -1.25\nITEM: TIMESTEP\n5\nITEM: ATOMS id x\n1 300\n")]
    [TestCase("#Coor\t\tx\t+/-\t\t+/-\n0\t0.5\t-nan\t1\n1\t-1.25\t-nan\t1\n2\t300\t-nan\t1\n#Window\t\tFree\n#0\t0.0\n")]
    [TestCase("LABEL,TRACK_ID,POSITION_X\nLabel,Track ID,X\nLabel,Track ID,X\n,,(micron)\nID1,0,0.5\nID2,0,-1.25\nID3,,300\n")]
    public void FindsTheNamedColumn(string text) => Assert.That(Table.Of(text).Column("x"), Is.EqualTo(Expected));

    [TestCase("0 0.5\n1 -1.25\n2 300\n")]
    [TestCase("0,0.5\n1,-1.25\n2,300\n")]
    [TestCase("0, 0.5\n1, -1.25\n2, 300\n")]
    [TestCase("0;0,5\n1;-1,25\n2;300\n")]
    [TestCase("a,0.5\nb,-1.25\nc,300\n")]
    [TestCase("A trace of the bead\n0 0.5\n1 -1.25\n2 300\n")]
    [TestCase(",0\n0,0.5\n1,-1.25\n2,300.0\n")]
    [TestCase("0,1\n0.0,0.5\n1.0,-1.25\n2.0,300.0\n")]
    [TestCase("0,1,2\n0.1,0.5,0.1\n0.2,-1.25,0.1\n0.3,300.0,0.1\n")]
    [TestCase("# 1\n# -0.5 1 3 0\n\n0 0.5\n1 -1.25\n2 300\n")]
    public void FindsTheSecondColumnWithoutNames(string text) => Assert.That(Table.Of(text).Column(1), Is.EqualTo(Expected));

    [Test]
    public void ReadsEveryUnicodeEncoding([Values(65001, 1200, 1201, 12000, 12001)] int codePage)
    {
        var encoding = Encoding.GetEncoding(codePage);
        var table = Table.Of([.. encoding.Preamble, .. encoding.GetBytes("t\tLänge (µm)\r\n0\t0.5\r\n1\t-1.25\r\n2\t300\r\n")]);
        Assert.That(table.Names, Is.EqualTo(new[] { "t", "Länge (µm)" }));
        Assert.That(table.Column("LA\u0308NGE"), Is.EqualTo(Expected));
    }

    [Test]
    public void RecognisesAnEncodingWithoutAMark([Values(1200, 1201, 28591)] int codePage) =>
        Assert.That(
            Table.Of(Encoding.GetEncoding(codePage).GetBytes("t;Länge\n0;0,5\n1;-1,25\n2;300")).Column("länge"), Is.EqualTo(Expected));

    [Test]
    public void SaysThatItGuessedACodePageAndTakesAnother()
    {
        var cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        var bytes = cyrillic.GetBytes("t;путь\n0;0,5\n");
        Assert.That(Table.Of(bytes).Notes, Has.One.Contains("ColumnFileOptions.Encoding"));
        Assert.That(Table.Of(bytes, new() { Encoding = cyrillic }).Names[1], Is.EqualTo("путь"));
    }

    [TestCase("inf", double.PositiveInfinity)]
    [TestCase("-Infinity", double.NegativeInfinity)]
    [TestCase("-1.#INF00", double.NegativeInfinity)]
    [TestCase("-nan", double.NaN)]
    [TestCase("-nan(ind)", double.NaN)]
    [TestCase("NA", double.NaN)]
    [TestCase("#N/A", double.NaN)]
    [TestCase("", double.NaN)]
    [TestCase("0.15-100", 0.15e-100)]
    [TestCase("\"1,234.5\"", 1234.5)]
    public void ReadsSpecialValuesInTheFirstCell(string cell, double expected) =>
        Assert.That(Table.Of($"x,y\n{cell},1\n0.5,2\n").Column("x"), Is.EqualTo(new[] { expected, 0.5 }));

    [Test]
    public void KeepsAMissingValueOfASingleColumn() =>
        Assert.That(Table.Of("x\nNA\n1.5\n\"\"\n2.5\n").Column(0), Is.EqualTo(new[] { double.NaN, 1.5, double.NaN, 2.5 }));

    [TestCase("#! FIELDS x f\n#! SET min_x -pi\n#! SET max_x pi\n0 1\n", 2 * Math.PI)]
    [TestCase("#! FIELDS x f\n#! SET min_x 0\n#! SET max_x 2*pi\n#! SET periodic_x true\n0 1\n", 2 * Math.PI)]
    [TestCase("#! FIELDS x f\n#! SET min_x 0\n#! SET max_x 2\n#! SET periodic_x false\n0 1\n", null)]
    [TestCase("# 1\n# -180 5 72 1\n\n-177.5 1\n", 360.0)]
    [TestCase("# 1\n# -180 5 72 0\n\n-177.5 1\n", null)]
    public void ReadsADeclaredPeriod(string text, double? period) => Assert.That(Table.Of(text).Period(0), Is.EqualTo(period));

    [Test]
    public void GivesTextAndNotesWhatItPassedOver()
    {
        var table = Table.Of("Report\nid,x\n1.0,1\n\n5\" b,\nb,3\n");
        Assert.That(table.Text("id"), Is.EqualTo(new[] { "1", "5\" b", "b" }));
        Assert.That(
            table.ToString(), Does.Contain("3 rows").And.Contain("'Report'").And.Match("Empty rows.*line 4").And.Match("'x'.*line 5"));
    }

    [Test]
    public void NotesACommentThatMayBeARow() =>
        Assert.That(Table.Of("id,x\na,1\n#2,5\n# the end\n").Notes, Has.One.Match("look like rows.*: 1, .*line 3"));

    [Test]
    public void ACommaBeforeThreeDigitsStillSeparates() =>
        Assert.That(Table.Of("1,123.5\n2,124.5\n").Column(1), Is.EqualTo(new[] { 123.5, 124.5 }));

    [Test]
    public void TakesARepeatedNameOnlyIfTheColumnsAgree()
    {
        Assert.That(Table.Of("frame,x,frame\n4,1,4\n5,1,5\n").Column("frame"), Is.EqualTo(new[] { 4, 5 }));
        Assert.That(() => Table.Of("e,x,e\n4,1,4\n5,1,6\n").Column("e"), Throws.ArgumentException.With.Message.Contains("0 or 2"));
        Assert.That(Table.Of("d,D\n4,1\n").Column("D"), Is.EqualTo(new[] { 1 }));
    }
}
