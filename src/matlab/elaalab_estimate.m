function result = elaalab_estimate(channel, frequency, position, varargin)
%ELAALAB_ESTIMATE Finds the paths in a channel, their positions and their blocked elements.
%   RESULT = ELAALAB_ESTIMATE(CHANNEL, FREQUENCY, POSITION) runs the elaalab tool, from MATLAB R2016b or Octave 7 on.
%     CHANNEL    Complex, as (element, frequency) or (snapshot, element, frequency). NaN where nothing was measured.
%     FREQUENCY  In Hz.
%     POSITION   A row of x, y and z in metres for each element.
%   RESULT has the keys of 'elaalab estimate --json' as fields, as in RESULT.paths(1).position_m. What the data cannot tell is [].
%
%   ELAALAB_ESTIMATE(..., NAME, VALUE) sets an option.
%     'axes'  The order of the channel's axes, such as 'frequency,element'.
%     'tool'  The tool's path, if it is not on PATH or in the environment variable ELAALAB_TOOL.
%     'absolute_delays', 'conjugate', 'frequency_unit', 'position_unit', 'position_axes'  As for 'elaalab import'.
%   Any other name is a flag of 'elaalab estimate', as in 'paths', 3, 'track', true or 'report', 'scan.html'.
%
%   Errors have the identifier elaalab:input or elaalab:failed, and warnings elaalab:warning.

narginchk(3, Inf);
if ~isnumeric(channel) || isreal(channel) || isempty(channel)
    error('elaalab:input', 'The channel must be an array of complex numbers. An estimate needs its phase.');
end
if ~(isnumeric(frequency) && isreal(frequency) && isnumeric(position) && isreal(position))
    error('elaalab:input', 'The frequencies and the positions must be real. The order of the arguments is channel, frequency, position.');
end
if mod(numel(varargin), 2) == 1
    error('elaalab:input', 'Options come in pairs of a name and a value, as in ''paths'', 3.');
end

tool = getenv('ELAALAB_TOOL');
reading = struct('dataset', '/channel', 'frequency', '/frequency', 'position', '/position', 'position_unit', 'm');
estimating = struct();
for k = 1:2:numel(varargin)
    name = strrep(lower(char(varargin{k})), '-', '_');
    if strcmp(name, 'tool')
        tool = char(varargin{k + 1});
    elseif any(strcmp(name, {'axes', 'absolute_delays', 'conjugate', 'frequency_unit', 'position_unit', 'position_axes'}))
        reading.(name) = varargin{k + 1};
    else
        estimating.(name) = varargin{k + 1};
    end
end
if ~isfield(reading, 'axes')
    reading.axes = usual_axes(size(channel), position, numel(frequency));
end

folder = tempname();
mkdir(folder);
cleanup = onCleanup(@() remove_folder(folder));
source = fullfile(folder, 'channel.mat');
reading.out = fullfile(folder, 'channel.h5');
if ~isfield(estimating, 'out')
    estimating.out = fullfile(folder, 'estimate.json');
end

% MATLAB drops an imaginary part that is all zeros when it converts an array.
arrays.channel = complex(double(full(real(channel))), double(full(imag(channel))));
arrays.frequency = double(frequency);
arrays.position = double(position);
save(source, '-struct', 'arrays', '-v6');

run_tool(tool, [{'import', source}, flags(reading)], folder, false);
run_tool(tool, [{'estimate', reading.out, '--json'}, flags(estimating)], folder, true);
result = jsondecode(read_text(char(estimating.out)));
result.recording = '';
for k = 1:numel(result.warnings)
    warning('elaalab:warning', '%s', result.warnings{k});
end
end

function names = usual_axes(shape, position, tones)
% The usual order of the axes, if it fits. Otherwise it is empty, and the import tells them by their lengths, or refuses.
elements = numel(position);
if any(size(position) == 3)
    elements = elements / 3;
end
lengths = shape(shape > 1);
wanted = [NaN, elements, tones];
used = [numel(lengths) > sum(wanted > 1), wanted(2:3) > 1];
wanted = wanted(used);
names = '';
if numel(wanted) == numel(lengths) && all(isnan(wanted) | wanted == lengths)
    order = {'snapshot', 'element', 'frequency'};
    names = strjoin(order(used), ',');
    if numel(unique(lengths)) < numel(lengths)
        warning('elaalab:warning', ['Axes of the channel %s have the same length, so their order cannot be checked. They are taken ' ...
            'as %s. Confirm that with ''axes'', ''%s'', or give their true order.'], mat2str(shape), names, names);
    end
end
end

function words = flags(options)
% A field that is true becomes a flag alone, and one that is false or empty is left out. Lists are joined by commas.
words = {};
for name = fieldnames(options)'
    value = options.(name{1});
    flag = ['--' strrep(name{1}, '_', '-')];
    if isempty(value) || (islogical(value) && ~value)
        continue
    elseif islogical(value)
        words = [words, {flag}]; %#ok<AGROW>
    elseif isnumeric(value)
        text = sprintf('%.17g,', value.');
        words = [words, {flag, text(1:end - 1)}]; %#ok<AGROW>
    else
        words = [words, {flag, strjoin(reshape(cellstr(value), 1, []), ',')}]; %#ok<AGROW>
    end
end
end

function run_tool(tool, words, folder, warns)
% Raises the tool's sentence as an error. The warnings of an import come again in its estimate, so only WARNS passes them on.
if isempty(tool)
    tool = 'elaalab';
elseif ~strcmp(tool, 'elaalab') && exist(tool, 'dir')
    tool = fullfile(tool, 'elaalab');
end
words = [{tool}, words];
if ~isempty(regexpi(tool, '\.dll$', 'once'))
    words = [{'dotnet'}, words];
end
messages = fullfile(folder, 'messages.txt');
[status, ~] = system([strjoin(cellfun(@quote, words, 'UniformOutput', false), ' ') ' 2>' quote(messages)]);
said = strrep(read_text(messages), [folder filesep], '');
if status ~= 0
    reason = regexp(said, '^elaalab: (.*)', 'tokens', 'once', 'lineanchors');
    if isempty(reason)
        error('elaalab:failed', ['The tool ''%s'' ended with status %d. If it was not found, put its folder on PATH, set ELAALAB_TOOL ' ...
            'to its path, or give ''tool'', PATH.\n%s'], tool, status, strtrim(said));
    elseif status == 2
        error('elaalab:input', '%s', strtrim(reason{1}));
    end
    error('elaalab:failed', '%s', strtrim(reason{1}));
elseif warns
    for found = regexp(said, '^warning: ([^\r\n]*)', 'tokens', 'lineanchors')
        warning('elaalab:warning', '%s', found{1}{1});
    end
end
end

function word = quote(word)
% Makes the shell pass a word on as it is.
if ~ispc()
    word = ['''' strrep(word, '''', '''\''''') ''''];
elseif ~isempty(regexp(word, '["\r\n]|%.*%', 'once'))
    error('elaalab:input', 'Windows cannot pass on ''%s'', because of its quotes, line ends or percent signs.', word);
else
    word = ['"' regexprep(word, '(\\+)$', '$1$1') '"'];
end
end

function text = read_text(path)
text = '';
file = fopen(path, 'r');
if file >= 0
    bytes = fread(file, [1, Inf], '*uint8');
    fclose(file);
    if ~isempty(bytes)
        text = native2unicode(bytes, 'UTF-8');
    end
end
end

function remove_folder(folder)
if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
end
rmdir(folder, 's');
end
