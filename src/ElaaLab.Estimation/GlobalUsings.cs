// One number for each of several array elements. The estimator's arithmetic is the same at every element, so it runs on a block of them at once.
global using Lanes = System.Numerics.Vector<double>;
