global using System.Numerics;
global using ElaaLab.Files;
global using ElaaLab.Formats.Import;
global using ElaaLab.Formats.Import.Arrays;
global using ElaaLab.Formats.Import.Naming;
global using ElaaLab.Formats.Text;
global using ElaaLab.Hdf5;
global using ElaaLab.Recordings;
