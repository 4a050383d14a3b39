using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Wtd.Data.Fitting;

/// <summary>Minimises −ln L by Math.NET's Levenberg–Marquardt damping of Newton steps, which steps back from where a model fails.</summary>
internal sealed class NewtonSearch(Likelihood likelihood, double tolerance, IProgress<ProgressReport>? progress)
{
    // A longer leap on a logarithmic scale can ask the estimator for an absurd problem, which may take it very long to refuse.
    private const double LongestBoundedStep = 1.5;
    private const int IterationsPerScaling = 8;
    private const double FinestStep = 0.005;

    private readonly Stencil _stencil = new(likelihood, Math.Clamp(3 * tolerance, 0.05, 1));
    private double _firstDistance;
    private double _fraction;

    /// <summary>About the best point so far.</summary>
    public Quadratic? Best { get; private set; }

    public int Iterations { get; private set; }

    public bool HasConverged => Best?.Distance <= tolerance;

    public void Run(Vector<double> start, double cost, int maxIterations)
    {
        Accept(start, cost);
        for (Quadratic? before = null; Best != before && !HasConverged && Iterations < maxIterations;)
        {
            before = Best;
            var minimizer = new LevenbergMarquardtMinimizer(
                initialMu: 1e-5, gradientTolerance: 0, stepTolerance: 1e-6, functionTolerance: double.NegativeInfinity,
                maximumIterations: Math.Min(IterationsPerScaling, maxIterations - Iterations));
            minimizer.FindMinimum(new Objective(this), Vector<double>.Build.Dense(start.Count));

            // In a sharply curved valley, the error of the differences hides the last of the way.
            if (Best == before && Best!.Distance < _stencil.Step && _stencil.Step > FinestStep)
            {
                _stencil.Refine();
                Accept(Best.Point, Best.Cost);
            }
        }
    }

    private bool Accept(Vector<double> z, double cost)
    {
        if ((_stencil.Expand(z, cost) ?? _stencil.Expand(z, cost)) is not { } expansion)
        {
            return false;
        }

        (_firstDistance, Iterations) = Best is null ? (expansion.Distance, 0) : (_firstDistance, Iterations + 1);
        Best = expansion;
        _fraction = HasConverged ? 1 : Math.Max(_fraction, Math.Log(_firstDistance / Best.Distance) / Math.Log(_firstDistance / tolerance));
        progress?.Report(new(_fraction));
        return true;
    }

    private double Cost(Vector<double> z) =>
        likelihood.Coordinates.Where((coordinate, i) => Math.Abs(z[i] - Best!.Point[i]) > LongestBoundedStep && coordinate.IsBounded).Any()
            ? double.PositiveInfinity
            : likelihood.Cost(z);

    /// <summary>The cost as the least-squares minimiser wants it: doubled, like χ², and in coordinates of like curvature.</summary>
    private sealed class Objective : IObjectiveModel
    {
        private readonly NewtonSearch _search;
        private readonly Vector<double> _origin;
        private readonly Matrix<double> _scales;
        private double _cost;
        private bool? _isUsable;

        public Objective(NewtonSearch search)
        {
            (_search, _origin) = (search, search.Best!.Point);
            _scales = Matrix<double>.Build.DenseOfDiagonalVector(search.Best.Hessian.Diagonal().Map(value => 1 / Math.Sqrt(value)));
            Point = Vector<double>.Build.Dense(_origin.Count);
        }

        public Vector<double> Point { get; private set; }

        public double Value => 2 * _cost;

        // The minimiser asks for the gradient only at the points that it accepts, and stops where it is zero.
        public Vector<double> Gradient => (_isUsable ??= _search.Accept(Z, _cost)) && !_search.HasConverged
            ? _scales * _search.Best!.Gradient
            : Vector<double>.Build.Dense(_origin.Count);

        public Matrix<double> Hessian => _scales * _search.Best!.Hessian * _scales;

        public int FunctionEvaluations { get; set; }

        public int JacobianEvaluations { get; set; }

        public bool IsGradientSupported => true;

        public bool IsHessianSupported => true;

        // With no degrees of freedom, the minimiser works out no least-squares covariance from these.
        public int DegreeOfFreedom => 0;

        public Vector<double>? ObservedY => null;

        public Matrix<double>? Weights => null;

        public Vector<double>? ModelValues => null;

        private Vector<double> Z => _origin + (_scales * Point);

        public void SetParameters(Vector<double> initialGuess, List<bool>? isFixed = null) => EvaluateAt(initialGuess);

        public void EvaluateAt(Vector<double> parameters)
        {
            Point = parameters.Clone();
            (_cost, _isUsable) = Z.Equals(_search.Best!.Point) ? (_search.Best.Cost, true)
                : Point.ForAll(double.IsFinite) ? (_search.Cost(Z), null)
                : (double.NaN, (bool?)false);
        }

        public IObjectiveModel CreateNew() => new Objective(_search);

        public IObjectiveModel Fork() => (Objective)MemberwiseClone();

        public IObjectiveFunction ToObjectiveFunction() => ObjectiveFunction.Value(point => 2 * _search.Cost(_origin + (_scales * point)));
    }
}
