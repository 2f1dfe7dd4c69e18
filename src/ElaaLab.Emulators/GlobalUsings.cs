global using System.Globalization;
global using System.Numerics;
global using System.Text;
global using ElaaLab.Emulators.Links;
global using ElaaLab.Emulators.Scpi;
global using ElaaLab.Files.Yaml;
global using ElaaLab.Simulation;
