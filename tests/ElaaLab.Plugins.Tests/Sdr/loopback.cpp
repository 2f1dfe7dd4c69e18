// A SoapySDR module whose transmitter is cabled to four receive channels. It keeps real time, and is reached as driver=loopback.
//
// Channel c, from 0, hears the transmitter (c + 1) * element samples late and turned by c * element radians, where the last channel
// is a plain cable. The test changes `element` as a switch would. Samples that were taken before that keep the old one.
//
// Each key is a number. It is set in the device's arguments or by loopback_set, and read by loopback_get.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <complex>
#include <mutex>
#include <stdexcept>
#include <thread>

namespace {
using Sample = std::complex<float>;
using Lock = std::lock_guard<std::recursive_mutex>;
constexpr long Ring = 1024, Mtu = 500;

struct Bench {
    std::map<std::string, double> keys;
    std::map<double, double> elements{{-1e9, 0}};
};
std::recursive_mutex mutex;
std::map<std::string, Bench> benches;

double now() {
    static const auto start = std::chrono::steady_clock::now();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void wait(double seconds) { std::this_thread::sleep_for(std::chrono::duration<double>(seconds)); }

class Loopback : public SoapySDR::Device {
    Bench &bench;
    std::vector<size_t> channels;
    std::vector<Sample> ring = std::vector<Sample>(Ring);
    double rate = 1e6, start = 0;
    long position = 0, written = 0;
    int streams[2] = {SOAPY_SDR_TX, SOAPY_SDR_RX};

    double &key(const std::string &name) const { Lock lock(mutex); return bench.keys[name]; }
    double &key(const std::string &name, int way, size_t channel) const {
        return key((way == SOAPY_SDR_TX ? "tx" : "rx") + std::to_string(channel + 1) + "_" + name);
    }

    // Counts a key down, and is true as it reaches zero.
    bool due(const std::string &name) const { return key(name) > 0 && --key(name) == 0; }

public:
    explicit Loopback(Bench &bench) : bench(bench) { key("open") = key("agc") = 1; }
    ~Loopback() override { key("open") = 0; }

    std::string getDriverKey() const override { return "loopback"; }
    std::string getHardwareKey() const override { return key("x310") ? "X310" : "cable"; }
    SoapySDR::Kwargs getHardwareInfo() const override { return {{"mboard_serial", "31C9"}, {"firmware", "8"}}; }
    size_t getNumChannels(int way) const override { return way == SOAPY_SDR_RX ? 4 : 1; }
    bool getFullDuplex(int, size_t) const override { return !key("half_duplex"); }
    bool hasHardwareTime(const std::string &) const override { return !key("no_time"); }
    long long getHardwareTime(const std::string &) const override { return now() * 1e9; }
    void setSampleRate(int, size_t, double value) override { rate = key("rate") ? key("rate") : value; }
    double getSampleRate(int, size_t) const override { return rate; }
    double getBandwidth(int, size_t) const override { return key("bandwidth"); }
    void setBandwidth(int, size_t, double) override { throw std::runtime_error("the filter is fixed"); }
    void setFrequency(int way, size_t channel, double value, const SoapySDR::Kwargs &) override { key("hz", way, channel) = value; }
    double getFrequency(int way, size_t channel) const override { return key("hz", way, channel) + key("detuning", way, channel); }
    bool hasGainMode(int way, size_t) const override { return way == SOAPY_SDR_RX; }
    void setGainMode(int, size_t, bool automatic) override { key("agc") = automatic || key("agc_sticks"); }
    bool getGainMode(int, size_t) const override { return key("agc"); }
    SoapySDR::Range getGainRange(int, size_t) const override { return {-10, 70}; }
    void setGain(int way, size_t channel, double value) override { key("gain", way, channel) = std::floor(value); }
    double getGain(int way, size_t channel) const override { return key("gain", way, channel); }
    std::string getAntenna(int, size_t) const override { return "RX2"; }
    void setAntenna(int, size_t, const std::string &name) override {
        if (name == "LNAX") throw std::runtime_error("unknown antenna name");
    }

    SoapySDR::Stream *setupStream(int way, const std::string &format, const std::vector<size_t> &list, const SoapySDR::Kwargs &) override {
        if (format != "CF32" || !std::is_sorted(list.begin(), list.end())) throw std::runtime_error("invalid channel selection");
        if (way == SOAPY_SDR_RX) channels = list;
        key("streams")++;
        return reinterpret_cast<SoapySDR::Stream *>(&streams[way]);
    }

    void closeStream(SoapySDR::Stream *) override { key("streams")--; }
    size_t getStreamMTU(SoapySDR::Stream *) const override { return Mtu; }

    int activateStream(SoapySDR::Stream *stream, int flags, long long time, size_t) override {
        bool timed = flags & SOAPY_SDR_HAS_TIME;
        if (timed && (key("no_time") || key("no_timed_start"))) return SOAPY_SDR_NOT_SUPPORTED;
        if (*reinterpret_cast<int *>(stream) == SOAPY_SDR_TX) return 0;
        if (!timed && channels.size() > 1 && !key("no_time") && !key("no_timed_start")) throw std::runtime_error("cannot align channels");
        start = timed ? time / 1e9 : now();
        position = 0;
        key("starts")++;
        return 0;
    }

    int writeStream(SoapySDR::Stream *, const void *const *buffers, size_t count, int &flags, long long, long) override {
        wait(0.001);
        Lock lock(mutex);
        if (key("tx_fails")) return SOAPY_SDR_STREAM_ERROR;
        const Sample *samples = static_cast<const Sample *>(buffers[0]);
        count = std::min<size_t>(count, 333);
        for (size_t n = 0; n < count; n++) ring[written++ % Ring] = samples[n];
        key("radiating") = std::abs(samples[count - 1]) > 0 || !(flags & SOAPY_SDR_END_BURST);
        key("ring_full") = written >= Ring;
        return count;
    }

    int readStreamStatus(SoapySDR::Stream *, size_t &, int &, long long &, long) override {
        Lock lock(mutex);
        return due("underflow_in") ? SOAPY_SDR_UNDERFLOW : SOAPY_SDR_TIMEOUT;
    }

    int readStream(SoapySDR::Stream *, void *const *buffers, size_t count, int &flags, long long &time, long microseconds) override {
        while (key("rx_hangs")) wait(0.01);
        if (key("short_reads")) count = std::min<size_t>(count, 7 + position % 90);

        // The driver's buffers delay every sample by `lag` seconds.
        double early = start + (position + count) / rate + key("lag") - now();
        if (early > microseconds / 1e6 || (key("tx1_hz") && !key("ring_full"))) return wait(0.002), SOAPY_SDR_TIMEOUT;
        wait(early);

        Lock lock(mutex);
        if (key("rx_fails")) return SOAPY_SDR_STREAM_ERROR;
        if (key("drops") > 0 && ++key("reads") >= 3) {
            key("reads") = 0;
            key("drops")--;
            position += 13;
            if (!key("silent_drops")) return SOAPY_SDR_OVERFLOW;
        }

        for (size_t i = 0; i < channels.size(); i++) {
            long c = channels[i];
            float level = 0.25 * std::pow(10, (key("gain", SOAPY_SDR_RX, c) - 30) / 20);
            double restart = c == 0 && key("turns") ? (key("starts") - 1) * M_PI / 2 : 0;
            for (size_t n = 0; n < count; n++) {
                long element = c == 3 ? 0 : std::prev(bench.elements.upper_bound(start + (position + n) / rate))->second;
                Sample value = ring[(position + n + Ring - (c + 1) * element) % Ring] * std::polar<float>(level, c * element + restart);
                value += Sample(0.02f, -0.01f);
                static_cast<Sample *>(buffers[i])[n] = {std::clamp(value.real(), -1.f, 0.9995f), std::clamp(value.imag(), -1.f, 0.9995f)};
            }
        }

        flags = key("no_time") ? flags : SOAPY_SDR_HAS_TIME;
        time = std::llround((start + position / rate) * 1e9);
        position += count;
        return count;
    }
};

SoapySDR::Registry registry(
    "loopback",
    [](const SoapySDR::Kwargs &arguments) { return SoapySDR::KwargsList{arguments}; },
    [](const SoapySDR::Kwargs &arguments) -> SoapySDR::Device * {
        Lock lock(mutex);
        Bench &bench = benches[arguments.at("bench")];
        for (const auto &[name, value] : arguments) bench.keys[name] = std::atof(value.c_str());
        if (bench.keys["absent"]) throw std::runtime_error("no radio found");
        return new Loopback(bench);
    },
    SOAPY_SDR_ABI_VERSION);
}

extern "C" double loopback_get(const char *bench, const char *key) {
    Lock lock(mutex);
    return benches[bench].keys[key];
}

extern "C" void loopback_set(const char *bench, const char *key, double value) {
    Lock lock(mutex);
    benches[bench].keys[key] = value;
    if (std::string(key) == "element") benches[bench].elements[now()] = value;
}
