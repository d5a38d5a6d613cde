"""The transducer's compiled loops: features, the beam decoder and the online updates.

They share one file because Numba's disk cache notices a change only in the file of the function that it stores.

A word is read as START, its letters, END. At a letter the model picks an edit; at START and END, which stand for
the tag, it writes an affix a letter at a time and then moves on. A feature is hashed to a place in one table, and
its weight for operation `k` lies `k` further on, so scoring all operations touches few cache lines.
"""

import numpy as np
from numba import njit

from models_engine.transduction.arrays import Floats, Ints, Longs, Weights
from models_engine.transduction.structures import Batch, Beam, Model, Places

START, END = 0x110000, 0x110001
"""Just past the last code point."""
COPIED = -1
"""In an operation's output: the letter being read."""
COPY, CLOSE_AFFIX = 0, 1
"""The two operations that every model has."""
CONSONANT, VOWEL, MARK, OTHER, CAPITAL = 0, 1, 2, 3, 4

# What a hypothesis remembers. The first four hold their last four items, 16 bits each; the others are hashes.
OUTPUT, JOINT, VOWELS, EDITS, AFFIX, PREFIX, ALL_EDITS, TEXT = range(8)
STATE_SIZE = 8
# What a template can look at, beside the above: see `features`.
LETTERS, CLASSES, LETTERS_FROM_START, CLASSES_FROM_START, LETTERS_FROM_END, CLASSES_FROM_END = range(8, 14)
OFFSET, DISTANCE_TO_END, VOWELS_AHEAD, NEXT_VOWEL, NOTHING = range(14, 19)
HARD = -1
"""In place of a step's passes of rest: it was last won narrowly, or lost."""
GROUPS = 5
_WORD_END = 0x110002


@njit(cache=True, nogil=True)
def _mix(key: int, value: int) -> int:
    key = (key ^ value) * 0x2545F4914F6CDD1D
    return key ^ (key >> 29)


@njit(cache=True, nogil=True)
def _place_features(
    model: Model, batch: Batch, word: int, at: int, state: Longs, first: int, last: int, places: Places
) -> int:
    """Hash the features of templates `first` to `last` at the letter `at`, and count them."""
    letters, symbols, templates = batch.letters, model.symbols, model.templates
    start, end, count = batch.starts[word], batch.starts[word + 1] - 1, 0
    for template in range(first, last):
        group = batch.bundles[word] + templates[template, 0]
        if batch.attribute_starts[group] == batch.attribute_starts[group + 1]:
            continue
        key = (template + 1) << 32
        for column in range(1, templates.shape[1], 3):
            kind, value = templates[template, column], 0
            low, high = templates[template, column + 1], templates[template, column + 2]
            if kind == NOTHING:
                break
            if kind < STATE_SIZE:
                value = state[kind] >> 16 * high << 64 - 16 * low
                value ^= value >> 32
            elif kind <= CLASSES_FROM_END:
                anchor = at if kind <= CLASSES else start if kind <= CLASSES_FROM_START else end
                for position in range(max(start, anchor + low), min(end, anchor + high) + 1):
                    symbol = symbols[letters[position]]
                    value = value * 1000003 + 1 + (symbol & 7 if kind & 1 else symbol >> 3)
            elif kind == OFFSET:
                value = min(at - start, low)
            elif kind == DISTANCE_TO_END:
                value = min(end - at, low)
            else:
                for position in range(at + 1, min(end, at + 24)):
                    symbol = symbols[letters[position]]
                    if symbol & 3 == VOWEL:
                        if kind == NEXT_VOWEL:
                            value = symbol >> 3
                            break
                        value = min(value + 1, low)
            key = _mix(key, value)
        for attribute in range(batch.attribute_starts[group], batch.attribute_starts[group + 1]):
            if count < len(places):
                places[count] = _mix(key, batch.attributes[attribute]) & model.mask
                count += 1
    return count


@njit(cache=True, nogil=True)
def _list_choices(model: Model, letters: Ints, at: int, choices: Places) -> int:
    """The operations whose source phrase stands at this letter."""
    symbol, count = model.symbols[letters[at]] >> 3, 0
    for index in range(model.choice_starts[symbol], model.choice_starts[symbol + 1]):
        operation = model.choices[index]
        for ahead in range(1, model.operations[operation, 0]):
            if model.symbols[letters[at + ahead]] >> 3 != model.operations[operation, 1 + ahead]:
                break
        else:
            choices[count] = operation
            count += 1
    return count


@njit(cache=True, nogil=True, fastmath=True)
def _add_weights(weights: Weights, places: Places, features: int, choices: Places, count: int, totals: Floats) -> None:
    for index in range(count):
        total, operation = np.float32(0), choices[index]
        for feature in range(features):
            total += weights[places[feature] + operation]
        totals[index] += total


@njit(cache=True, nogil=True)
def _normalize(totals: Floats, count: int) -> None:
    """Turn scores into log probabilities."""
    highest, mass = -np.inf, 0.0
    for index in range(count):
        highest = max(highest, totals[index])
    for index in range(count):
        if totals[index] > highest - 16:
            mass += np.exp(totals[index] - highest)
    shift = highest + np.log(mass)
    for index in range(count):
        totals[index] -= shift


@njit(cache=True, nogil=True)
def _to_front(items: int, item: int) -> int:
    """Keep each vowel once, so that a run of neutral vowels does not hide the one that governs harmony."""
    for shift in range(0, 48, 16):
        if items >> shift & 0xFFFF == item:
            return (items >> shift >> 16 << shift | items & (1 << shift) - 1) << 16 | item
    return items << 16 | item


@njit(cache=True, nogil=True)
def _advance(operations: Ints, output_column: int, symbols: Ints, state: Longs, operation: int, focus: int) -> None:
    for index in range(operations[operation, 1]):
        letter = operations[operation, output_column + index]
        letter = focus if letter == COPIED else letter
        symbol = symbols[letter]
        state[TEXT] = _mix(state[TEXT], letter + 1)
        state[OUTPUT] = state[OUTPUT] << 16 | (symbol >> 3) & 0xFFFF
        if symbol & 3 == VOWEL:
            state[VOWELS] = _to_front(state[VOWELS], (symbol >> 3) & 0xFFFF)
        elif symbol & 3 == MARK and state[OUTPUT] >> 16 & 0xFFFF == state[VOWELS] & 0xFFFF:
            state[VOWELS] = _to_front(state[VOWELS] >> 16, (state[VOWELS] ^ symbol >> 3 << 8) & 0xFFFF)
    state[JOINT] = state[JOINT] << 16 | _mix(operation + 1, symbols[focus] >> 3 << 20) & 0xFFFF
    if operation == CLOSE_AFFIX:
        state[PREFIX], state[AFFIX] = state[AFFIX], 0
    elif focus >= START:
        state[AFFIX] = _mix(state[AFFIX], operation)
    elif operation != COPY:
        state[EDITS] = state[EDITS] << 16 | operation & 0xFFFF
        state[ALL_EDITS] = _mix(state[ALL_EDITS], operation)


@njit(cache=True, nogil=True)
def _probe(table: Longs, key: int) -> int:
    """Where a key stands, or would stand, in an open-addressed set."""
    slot = (key >> 8) & (len(table) - 1)
    while table[slot] != 0 and table[slot] != key:
        slot = (slot + 1) & (len(table) - 1)
    return slot


@njit(cache=True, nogil=True)
def index_words(letters: Ints, starts: Longs, seeds: Longs, table: Longs) -> None:
    """Enter every beginning of every word. A search sees only the words that share its seed."""
    for word in range(len(seeds)):
        key = seeds[word]
        table[_probe(table, key)] = key
        for position in range(starts[word], starts[word + 1] + 1):
            key = _mix(key, letters[position] + 1 if position < starts[word + 1] else _WORD_END)
            table[_probe(table, key)] = key


@njit(cache=True, nogil=True)
def _push(beam: Beam, stack: int, score: float, parent: int, operation: int) -> None:
    """Add `beam.state` to a stack. Two ways to the same text add their probabilities; the likelier is kept."""
    first, scores = stack * beam.width, beam.scores
    node, worst, pooled = first + beam.sizes[stack], first, score
    for other in range(first, first + beam.sizes[stack]):
        if beam.states[other, TEXT] == beam.state[TEXT]:
            node, pooled = other, max(score, scores[other]) + np.log1p(np.exp(-abs(score - scores[other])))
            break
        if scores[other] < scores[worst]:
            worst = other
    if node == first + beam.width:
        if score <= scores[worst]:
            return
        node = worst
    elif node == first + beam.sizes[stack]:
        beam.sizes[stack] += 1
        scores[node] = -np.inf
    if score > scores[node]:
        beam.parents[node], beam.operations[node] = parent, operation
        for field in range(STATE_SIZE):
            beam.states[node, field] = beam.state[field]
    scores[node] = pooled
    beam.best[stack] = max(beam.best[stack], pooled)


@njit(cache=True, nogil=True)
def _search(model: Model, batch: Batch, word: int, beam: Beam, allowed: Longs, seed: int, depth: float) -> int:
    """Fill the beam for one word, dropping what falls `depth` behind, and give the stack of finished outputs."""
    start, length = batch.starts[word], batch.starts[word + 1] - batch.starts[word] - 2
    stem = model.max_affix + 1
    suffix = stem + length
    final: int = suffix + model.max_affix + 1
    for stack in range(final + 1):
        beam.sizes[stack], beam.best[stack] = 0, -np.inf
    state, totals, choices, places, weights = beam.state, beam.totals, beam.open_choices, beam.places, model.weights
    for field in range(STATE_SIZE):
        beam.states[0, field] = seed if field == TEXT else 0
    beam.sizes[0], beam.best[0], beam.scores[0], beam.parents[0] = 1, 0.0, 0.0, -1
    scored_at, count = -1, 0
    for stack in range(final):
        zone = 0 if stack < stem else 1 if stack < suffix else 2
        at = start + min(max(stack - stem + 1, 0), length + 1)
        way_out = stem if zone == 0 else stack if zone == 1 else final
        fixed_from, varying_from = model.template_starts[2 * zone], model.template_starts[2 * zone + 1]
        varying_to = model.template_starts[2 * zone + 2]
        for node in range(stack * beam.width, stack * beam.width + beam.sizes[stack]):
            if beam.scores[node] < max(beam.best[stack], beam.best[way_out]) - depth:
                continue
            if at != scored_at:
                scored_at, count = at, _list_choices(model, batch.letters, at, choices)
                for index in range(count):
                    beam.fixed[index] = 0.0
                features = _place_features(model, batch, word, at, state, fixed_from, varying_from, places)
                _add_weights(weights, places, features, choices, count, beam.fixed)
            for index in range(count):
                totals[index] = beam.fixed[index]
            features = _place_features(model, batch, word, at, beam.states[node], varying_from, varying_to, places)
            _add_weights(weights, places, features, choices, count, totals)
            _normalize(totals, count)
            for index in range(count):
                operation, score = int(choices[index]), beam.scores[node] + totals[index]
                onward = way_out if operation == CLOSE_AFFIX else stack + max(1, model.operations[operation, 0])
                if zone != 1 and operation != CLOSE_AFFIX and (onward == way_out or score < beam.best[way_out] - depth):
                    continue
                # Unless outputs are restricted, the best of this stack will soon be a rival wherever this one lands.
                rival = -np.inf if len(allowed) or operation == CLOSE_AFFIX else beam.best[stack] - 2
                if score < max(beam.best[onward], rival) - depth:
                    continue
                for field in range(STATE_SIZE):
                    state[field] = beam.states[node, field]
                _advance(model.operations, model.output_column, model.symbols, state, operation, batch.letters[at])
                if len(allowed):
                    key = _mix(state[TEXT], _WORD_END) if onward == final else state[TEXT]
                    if allowed[_probe(allowed, key)] == 0:
                        continue
                _push(beam, onward, score, node, operation)
    return final


@njit(cache=True, nogil=True)
def _take_best(beam: Beam, stack: int, path: Ints) -> tuple[float, int]:
    """Remove a stack's best hypothesis. Gives its score, and where in `path` its operations now start."""
    node = stack * beam.width
    for other in range(node, node + beam.sizes[stack]):
        if beam.scores[other] > beam.scores[node]:
            node = other
    score, first = beam.scores[node], len(path)
    beam.scores[node] = -np.inf
    while beam.parents[node] >= 0:
        first -= 1
        path[first], node = beam.operations[node], beam.parents[node]
    return score, first


@njit(cache=True, nogil=True)
def decode(
    model: Model,
    batch: Batch,
    beam: Beam,
    allowed: Longs,
    seeds: Longs,
    depth: float,
    scores: Floats,
    cuts: Longs,
    text: Ints,
) -> int:
    """Write each word's best outputs into `text`, and give its length.

    `scores` has a column for each rank. `cuts` gets the start of the prefix, stem and suffix, and the end.
    """
    path, written = np.zeros(len(beam.sizes), np.int32), 0
    for word in range(len(seeds)):
        final = _search(model, batch, word, beam, allowed, seeds[word], depth)
        for rank in range(min(scores.shape[1], beam.sizes[final])):
            score, first = _take_best(beam, final, path)
            if score < beam.best[final] - depth:
                break
            scores[word, rank], cuts[word, rank, 0] = score, written
            at = batch.starts[word]
            for step in range(first, len(path)):
                operation, focus = path[step], batch.letters[at]
                for index in range(model.operations[operation, 1]):
                    letter = model.operations[operation, model.output_column + index]
                    text[written] = focus if letter == COPIED else letter
                    written += 1
                at += model.operations[operation, 0]
                if focus == START:
                    cuts[word, rank, 1] = written
                if focus != END:
                    cuts[word, rank, 2] = written
            cuts[word, rank, 3] = written
    return written


@njit(cache=True, nogil=True)
def follow(
    model: Model,
    batch: Batch,
    words: Longs,
    paths: Ints,
    path_starts: Longs,
    beam: Beam,
    history: Weights,
    rests: Ints,
    settings: Floats,
    clock: int,
) -> tuple[float, float]:
    """Walk each word's path, moving the weights towards every step of it (away, if the rate is negative).

    The loss of a step is softmax-margin: its rivals are given a head start. `history` holds each weight's squared
    gradients, for AdaGrad, and its time-weighted changes, for averaging. A step that is won with ease rests for
    some passes. Gives the paths' log probability, and how fast it grows with the rate.
    """
    rate, margin, dropout, damping, rest = settings[0], settings[1], settings[2], settings[3], int(settings[4])
    ease = settings[5]
    state, totals, choices, places, weights = beam.state, beam.totals, beam.open_choices, beam.places, model.weights
    log_probability, slope = 0.0, 0.0
    for word in words:
        clock += 1
        for field in range(STATE_SIZE):
            state[field] = 0
        at = batch.starts[word]
        for step in range(path_starts[word], path_starts[word + 1]):
            operation, focus = int(paths[step]), batch.letters[at]
            if rest and rests[step] > 0:
                rests[step] -= 1
            else:
                zone = 0 if focus == START else 2 if focus == END else 1
                first, last = model.template_starts[2 * zone], model.template_starts[2 * zone + 2]
                placed, features = _place_features(model, batch, word, at, state, first, last, places), 0
                noise = _mix(clock, step << 32)
                for feature in range(placed):
                    noise = noise * 6364136223846793005 + 1442695040888963407
                    places[features] = places[feature]
                    features += (noise >> 40) & 0xFFFF >= dropout * 0x10000
                count = _list_choices(model, batch.letters, at, choices)
                for index in range(count):
                    totals[index] = 0.0 if choices[index] == operation else margin
                _add_weights(weights, places, features, choices, count, totals)
                _normalize(totals, count)
                for index in range(count):
                    right = choices[index] == operation
                    if right:
                        log_probability += totals[index]
                        if rest:
                            rests[step] = rest if totals[index] > -ease else HARD if totals[index] < -0.3 else 0
                    elif totals[index] < -6:
                        continue
                    gradient = right - np.exp(totals[index])
                    if abs(gradient) < 0.01:
                        continue
                    for feature in range(features):
                        place = places[feature] + choices[index]
                        if rate != 0:
                            history[place, 0] += gradient * gradient
                        change = gradient / np.sqrt(damping + history[place, 0])
                        slope += gradient * change
                        weights[place] += rate * change
                        history[place, 1] += rate * change * clock
            _advance(model.operations, model.output_column, model.symbols, state, operation, focus)
            at += model.operations[operation, 0]
    return log_probability, slope


@njit(cache=True, nogil=True)
def rivals(
    model: Model,
    batch: Batch,
    word: int,
    beam: Beam,
    nothing: Longs,
    gold: Ints,
    depth: float,
    paths: Ints,
    firsts: Longs,
) -> int:
    """Put the best paths that do not spell `gold` into the rows of `paths`, and count them."""
    gold_key = seed = word + 1
    for letter in gold:
        gold_key = _mix(gold_key, letter + 1)
    final, count = _search(model, batch, word, beam, nothing, seed, depth), 0
    for node in range(final * beam.width, final * beam.width + beam.sizes[final]):
        if beam.states[node, TEXT] == gold_key:
            beam.scores[node] = -np.inf
    for _ in range(min(len(firsts), beam.sizes[final])):
        score, firsts[count] = _take_best(beam, final, paths[count])
        if score < beam.best[final] - depth:
            break
        count += 1
    return count
