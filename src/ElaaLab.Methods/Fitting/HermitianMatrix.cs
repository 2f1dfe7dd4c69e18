namespace ElaaLab.Methods.Fitting;

/// <summary>A small matrix of inner products, reused from element to element so that the loops over the array allocate nothing.</summary>
internal sealed class HermitianMatrix(int size)
{
    private readonly Complex[] entries = new Complex[size * size];

    public int Size => size;

    /// <summary>An entry. Setting it also sets its mirror image.</summary>
    public Complex this[int row, int column]
    {
        get => entries[(row * size) + column];
        set
        {
            entries[(column * size) + row] = Complex.Conjugate(value);
            entries[(row * size) + column] = value;
        }
    }

    /// <summary>Sweeps each of the first <paramref name="count"/> vectors with the same ridge.</summary>
    public void SweepFirst(int count, double ridge)
    {
        for (int pivot = 0; pivot < count; pivot++)
        {
            Sweep(pivot, ridge);
        }
    }

    /// <summary>
    /// Regresses all other vectors on one, whose squared length is first raised by <paramref name="ridge"/>. The others are
    /// left with the inner products of what it does not explain. After a set of vectors has been swept, their own block is minus
    /// its inverse, and their rows hold the coefficients of the regression. A vector of no length is given a coefficient of 0.
    /// </summary>
    public void Sweep(int pivot, double ridge = 0)
    {
        double length = this[pivot, pivot].Real + ridge, inverse = length > 0 ? 1 / length : 0;
        for (int row = 0; row < size; row++)
        {
            Complex share = this[row, pivot] * inverse;
            for (int column = row; row != pivot && column < size; column++)
            {
                if (column != pivot)
                {
                    this[row, column] -= share * this[pivot, column];
                }
            }
        }

        for (int column = 0; column < size; column++)
        {
            this[pivot, column] = column == pivot ? -inverse : this[pivot, column] * inverse;
        }
    }
}
