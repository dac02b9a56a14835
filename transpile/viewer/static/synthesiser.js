/** The instruments of the built-in synthesiser, played by Web Audio from its tables. */

/** @import { Curve, Drum, Sound, Stroke, Tone } from "./updates.js" */
import { countWhile } from "./piece.js";

const VIBRATO_HERTZ = 5.4;
const VIBRATO_ONSET = 0.55;
const DRUM_HALVINGS = 9;
const GLIDE = 0.002;

export class Synthesiser {
  /** @type {WeakMap<object, PeriodicWave>} */
  #waves = new WeakMap();
  #context;
  #noise;

  /** @param {BaseAudioContext} context */
  constructor(context) {
    this.#context = context;
    this.#noise = context.createBuffer(1, 2 * context.sampleRate, context.sampleRate);
    const samples = this.#noise.getChannelData(0);
    samples.set(samples.map(() => (2 * Math.random() - 1) * Math.sqrt(3))); // unit power
  }

  /**
   * Sound what lies between the times `from` and `to` of a stroke.
   * @param {Sound} sound
   * @param {Stroke} stroke
   * @param {number} from
   * @param {number} to
   * @param {number} offset what to add to a time of the piece for the context's
   * @param {AudioNode} output
   */
  strike(sound, stroke, from, to, offset, output) {
    const [start, stop, voiceIndex, hertz, loudness, force, channelIndex] = stroke;
    const [voice, channel] = [sound.voices[voiceIndex], sound.channels[channelIndex]];
    const [first, last] = [Math.max(start, from), Math.min(stop, to)];
    /**
     * @param {AudioParam} parameter
     * @param {Curve} curve
     * @param {number} scale
     */
    const follow = (parameter, curve, scale) => {
      let next = countWhile(curve, ([time]) => time <= first);
      parameter.value = scale * curve[next - 1][1];
      for (; next < curve.length && curve[next][0] < last; next++) {
        parameter.setTargetAtTime(
          scale * curve[next][1],
          curve[next][0] + offset,
          GLIDE,
        );
      }
    };
    const volume = this.#gain(1, output);
    follow(volume.gain, channel.gain, loudness);
    const when = Math.max(first + offset, this.#context.currentTime);
    if (!("layers" in voice)) {
      if (start >= from) this.#drum(voice, when, volume);
    } else if (hertz < this.#context.sampleRate / 2 && last + offset > when) {
      const tones = this.#tone(
        voice,
        force,
        first - start,
        when,
        last + offset,
        volume,
      );
      for (const tone of tones) follow(tone.frequency, channel.bend, hertz);
    }
  }

  /**
   * An oscillator for each layer. A note that is joined late has faded by its `age`.
   * @param {Tone} tone
   * @param {number} force
   * @param {number} age
   * @param {number} when
   * @param {number} until
   * @param {AudioNode} output
   */
  #tone(tone, force, age, when, until, output) {
    const silent = until + 1.5 * tone.release;
    const envelope = this.#gain(0, output);
    envelope.gain.setTargetAtTime(1, when, tone.attack / 4);
    envelope.gain.setTargetAtTime(0, until, tone.release / 4);
    const oscillators = tone.layers.map((layer) => {
      const strength = force ** layer.touch;
      const fading = this.#gain(strength, envelope);
      if (layer.halfLife) {
        const lasting = strength * layer.floor;
        fading.gain.value =
          lasting + (strength - lasting) * 0.5 ** (age / layer.halfLife);
        fading.gain.setTargetAtTime(lasting, when, layer.halfLife / Math.LN2);
      }
      const periodicWave = this.#wave(layer.harmonics);
      return sounded(
        new OscillatorNode(this.#context, { periodicWave }),
        fading,
        when,
        silent,
      );
    });
    if (tone.vibrato) {
      const depth = new GainNode(this.#context, { gain: 0 });
      depth.gain.setValueAtTime(0, when);
      depth.gain.linearRampToValueAtTime(tone.vibrato, when + VIBRATO_ONSET);
      const sway = new OscillatorNode(this.#context, { frequency: VIBRATO_HERTZ });
      sounded(sway, depth, when, silent);
      for (const oscillator of oscillators) depth.connect(oscillator.detune);
    }
    return oscillators;
  }

  /**
   * @param {Drum} drum
   * @param {number} when
   * @param {AudioNode} output
   */
  #drum(drum, when, output) {
    const context = this.#context;
    const silent = when + DRUM_HALVINGS * drum.half_life;
    const envelope = this.#gain(1, output);
    envelope.gain.setTargetAtTime(0, when, drum.half_life / Math.LN2);
    if (drum.tone) {
      const skin = new OscillatorNode(context, {
        frequency: drum.hertz * (1 + drum.stretch),
      });
      skin.frequency.setTargetAtTime(drum.hertz, when, drum.half_life / Math.LN2 / 2);
      sounded(skin, this.#gain(drum.tone, envelope), when, silent);
    }
    const [low, high] = drum.band;
    const share = (high - low) / (context.sampleRate / 2); // of the noise's power
    const above = new BiquadFilterNode(context, {
      type: "highpass",
      frequency: low,
      Q: -3,
    });
    const below = new BiquadFilterNode(context, {
      type: "lowpass",
      frequency: high,
      Q: -3,
    });
    above.connect(below).connect(this.#gain(drum.noise / Math.sqrt(share), envelope));
    const noise = new AudioBufferSourceNode(context, {
      buffer: this.#noise,
      loop: true,
    });
    sounded(noise, above, when, silent);
  }

  /** @param {number[]} harmonics */
  #wave(harmonics) {
    let wave = this.#waves.get(harmonics);
    if (!wave) {
      // Harmonics in step would pile up into a spike, and spend headroom for nothing.
      const turned = (/** @type {(angle: number) => number} */ part) => [
        0,
        ...harmonics.map((amplitude, index) => amplitude * part(0.6 * index ** 2)),
      ];
      const spectrum = { real: turned(Math.sin), imag: turned(Math.cos) };
      wave = new PeriodicWave(this.#context, {
        ...spectrum,
        disableNormalization: true,
      });
      this.#waves.set(harmonics, wave);
    }
    return wave;
  }

  /**
   * @param {number} gain
   * @param {AudioNode} output
   */
  #gain(gain, output) {
    const node = new GainNode(this.#context, { gain });
    node.connect(output);
    return node;
  }
}

/**
 * @template {AudioScheduledSourceNode} Source
 * @param {Source} source
 * @param {AudioNode} output
 * @param {number} when
 * @param {number} until
 */
function sounded(source, output, when, until) {
  source.connect(output);
  source.start(when);
  source.stop(until);
  return source;
}
