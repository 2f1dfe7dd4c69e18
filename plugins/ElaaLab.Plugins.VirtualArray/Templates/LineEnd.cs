namespace ElaaLab.Plugins.VirtualArray.Templates;

internal enum LineEnd
{
    Lf,
    Cr,
    Crlf,
    None,
}
