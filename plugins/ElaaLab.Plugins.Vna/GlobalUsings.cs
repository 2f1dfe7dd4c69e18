global using ElaaLab.Instruments;
global using ElaaLab.Plugins.Vna.Dialects;
