global using System.ComponentModel;
global using System.ComponentModel.DataAnnotations;
global using System.Globalization;
global using ElaaLab.Instruments;
global using ElaaLab.Plugins.VirtualArray.Templates;
