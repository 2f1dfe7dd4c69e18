namespace ElaaLab.Emulators.Rehearsing;

/// <summary>Puts other captures in the place of a live SDR, so that a rehearsal needs no SoapySDR and reaches no radio.</summary>
internal static class RadioStandIn
{
    public static YamlMap Replace(YamlMap campaign, List<string> notes)
    {
        if (campaign["receiver"] is not YamlMap radio || radio.Text("soapy") is null)
        {
            return campaign;
        }

        bool referenced = radio.Text("reference_channel") is not null;
        YamlMap lines = radio.Without(
            "soapy", "soapy_library", "channel", "channels", "reference_channel", "gain", "reference_gain", "antenna", "transmit",
            "tx_gain", "tx_channel", "tx_antenna", "clock_source", "keeps_phase", "full_scale");
        if (radio.Items("channels").Count <= 1)
        {
            notes.Add("An IQ analyser replaces the live SDR, so the radio's own keys and limits are not tried.");
            lines = lines.Set("resource", "TCPIP::radio::hislip0");
            return campaign.Set("receiver", referenced ? lines.Set("shared_clock", "true").Set("trigger", "external") : lines);
        }

        notes.Add("Captures of each element replace the live SDR's channels, so the radio's own keys and limits, "
            + "any selector and 'drift' are not tried.");
        lines = lines.Set("replay", CaptureFiles.Name);
        bool coherent = referenced || campaign["selector"] is null;
        return campaign.Without("selector", "channels", "drift").Set("receiver", coherent ? lines.Set("reference_channel", "2") : lines);
    }
}
