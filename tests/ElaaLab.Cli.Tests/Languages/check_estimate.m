function check_estimate()
% Tests elaalab_estimate against the tool in ELAALAB_TOOL. MatlabTests.cs runs this in Octave.
user = [1; 0.4; 0];
frequency = linspace(28e9, 29e9, 8);
position = [zeros(32, 1), 0.005 * ((0:31)' - 15.5), zeros(32, 1)];
distance = sqrt(sum((position - user') .^ 2, 2));
randn('state', 1);
wave = exp(-2i * pi * distance * frequency / 299792458) ./ distance;
channel = reshape(wave, 1, 32, 8) + 0.01 * complex(randn(8, 32, 8), randn(8, 32, 8));

% As many snapshots as frequencies: the usual order is taken, with a warning.
found = elaalab_estimate(channel, frequency, position, 'paths', 1, 'box', [-1 -2 -1; 3 2 1], 'out', 'it''s $HOME ü.json');
assert(norm(found.paths(1).position_m - user) < 0.02);
assert(found.statistics.snapshots == 8);
assert(~isempty(strfind(lastwarn(), 'order cannot be checked')));
assert(exist('it''s $HOME ü.json', 'file') == 2);

% Without snapshots, in another order that the lengths tell, and with an element that was not measured.
one = single(squeeze(channel(1, :, :)).');
one(:, 6) = NaN;
found = elaalab_estimate(one, frequency', position', 'paths', 1);
assert(norm(found.paths(1).position_m - user) < 0.05);
assert(isempty(found.paths(1).elevation_deg));
assert(strcmp(lastwarn(), found.warnings{end}));

refused('elaalab:input', '--axes', permute(channel, [2 1 3]), frequency, position);
refused('elaalab:input', 'needs its phase', abs(wave), frequency, position);
refused('elaalab:failed', 'ELAALAB_TOOL', wave, frequency, position, 'tool', 'no such tool');
assert(isempty(glob(fullfile(tempdir(), 'oct-*'))));
end

function refused(identifier, words, varargin)
try
    elaalab_estimate(varargin{:});
catch problem
    assert(strcmp(problem.identifier, identifier) && ~isempty(strfind(problem.message, words)), '%s', problem.message);
    return
end
error('It was not refused with: %s', words);
end
