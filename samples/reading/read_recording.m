function recording = read_recording(path)
%READ_RECORDING Reads a recording (.h5, in MATLAB R2021b or later) or its export (.mat, in MATLAB or Octave).
%   channel(snapshot, element, frequency) is complex, and NaN where it was not measured.
%   frequency is a column in Hz, and position has a row of x, y and z in metres for each element.
%
%   r = read_recording('clear.h5');
%   plot(r.frequency, 20 * log10(abs(squeeze(r.channel(1, 1, :)))));

[~, ~, extension] = fileparts(path);
if strcmpi(extension, '.mat')
    recording = load(path, 'channel', 'frequency', 'position');
    return
end

if h5readatt(path, '/', 'format_version') ~= 1
    error('This function reads version 1 of the format.');
end

% h5read gives the axes in reverse order, and a complex array as a struct of its two parts.
parts = h5read(path, '/channel');
recording.channel = permute(complex(parts.r, parts.i), [3 2 1]);
recording.frequency = h5read(path, '/frequency');
recording.position = h5read(path, '/position').';
end
