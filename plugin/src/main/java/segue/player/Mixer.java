package segue.player;

import com.sedmelluq.discord.lavaplayer.format.transcoder.AudioChunkEncoder;
import com.sedmelluq.discord.lavaplayer.player.AudioConfiguration;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Makes one Opus stream of the playing track, which leads, and of what is still heard of those before it. One encoder
 * serves them all, so they join to the sample. While a source's own packets need no change, they are passed on.
 */
final class Mixer {
    /** The fade at a seek, a skip or a stop. */
    private static final int CUT_SAMPLES = Frames.SAMPLES;
    /** A track that begins in mid-wave would click. This is too short to dull a first beat. */
    private static final int ONSET_SAMPLES = 2 * Frames.SAMPLES_PER_MILLI;
    private static final int PAUSE_SAMPLES = 3 * Frames.SAMPLES;
    /** An encoder that has had this many frames of a stream is in much the same state as the one that made it. */
    private static final int SETTLING_FRAMES = 3;
    /** Passing packets on begins with many frames in hand and ends with few, so that a slow source does not flap. */
    private static final int FRAMES_TO_START_PASSING = 6;
    private static final int FRAMES_TO_KEEP_PASSING = 3;

    private final AudioConfiguration configuration;
    private final List<Input> inputs = new ArrayList<>();
    private final Fade pause = new Fade(true);
    private final OverlapLimiter limiter = new OverlapLimiter();
    private final float[] mix = new float[2 * Frames.SAMPLES];
    private final short[] samples = new short[2 * Frames.SAMPLES];
    private final ShortBuffer encoderInput = Frames.directBuffer();
    private AudioChunkEncoder encoder;
    private Input lead;
    /** The track that a crossfade is leaving. */
    private Input leaving;
    /** The queue whose packet was the last frame, which the encoder has therefore not seen. */
    private AudioQueue passing;
    private int volume = 100;
    private int untouchedFrames;
    private boolean sounding;

    Mixer(AudioConfiguration configuration) {
        this.configuration = configuration;
    }

    /** Applies to the lead and to a track that it is crossfading from. What has been cut keeps its volume. */
    void setVolume(int newVolume) {
        volume = newVolume;
        if (lead != null) {
            lead.setVolume(volume);
        }
        if (leaving != null) {
            leaving.setVolume(volume);
        }
    }

    boolean leads(AudioQueue queue) {
        return lead != null && lead.queue == queue;
    }

    /** Reports whether the lead had a part in the last frame. */
    boolean leadSounded() {
        return lead != null && lead.sounded();
    }

    /** Fades out at once whatever is heard. The queue, unless it is null, leads from now on. */
    void cutTo(AudioQueue queue) {
        for (Input input : inputs) {
            input.fade.move(false, input.sounded() ? CUT_SAMPLES : 0);
        }
        leaving = null;
        setLead(queue, 0);
        fadeLeadIn(ONSET_SAMPLES);
        // A player with no voice connection is never polled, and its inputs would pile up.
        dropSpent();
    }

    boolean crossfading() {
        return leaving != null;
    }

    /** Puts a queue in the lead's place, at the same point of the crossfade. */
    void moveLeadTo(AudioQueue queue) {
        Input old = lead;
        setLead(queue, 0);
        lead.fade.follow(old.fade);
        old.fade.move(false, old.sounded() ? CUT_SAMPLES : 0);
    }

    /** Lets the lead, which has less than a frame left, play out. The queue, unless it is null, follows with no gap. */
    void joinTo(AudioQueue queue) {
        if (queue != null && queue.ready() && queue.atPacket()) {
            // Packets can be passed on only if they lie on our frames, so these overlap what is left.
            crossfadeTo(queue);
        } else {
            AudioQueue ending = lead.queue;
            setLead(queue, ending.available());
            if (queue != null && queue.ready()) {
                lead.beginWith(ending.splice());
            }
        }
    }

    /** Fades from the lead to a queue, over all that the lead has left. */
    void crossfadeTo(AudioQueue queue) {
        int overlap = lead.queue.available();
        leaving = lead;
        leaving.fade.move(false, overlap);
        setLead(queue, 0);
        fadeLeadIn(overlap);
    }

    private void fadeLeadIn(int length) {
        if (lead != null) {
            lead.fade.jump(false);
            lead.fade.move(true, length);
        }
    }

    private void setLead(AudioQueue queue, int delay) {
        lead = queue == null ? null : new Input(queue, volume, delay);
        if (lead != null) {
            inputs.add(lead);
        }
        untouchedFrames = 0;
    }

    /** Returns the next packet, or null if there is nothing to hear. */
    byte[] next(boolean paused) {
        if (!sounding && (paused || lead == null || !lead.started())) {
            pause.jump(!paused);
        }
        pause.move(!paused, PAUSE_SAMPLES);
        if (untouched() && untouchedFrames >= SETTLING_FRAMES
            && lead.queue.canPass(passing == null ? FRAMES_TO_START_PASSING : FRAMES_TO_KEEP_PASSING)) {
            passing = lead.queue;
            return passing.pass();
        }
        catchUpEncoder();
        dropSpent();
        boolean sounded = sounding;
        boolean untouched = untouched();
        sounding = mixFrame();
        untouchedFrames = sounding && untouched ? untouchedFrames + 1 : 0;
        // After the last sound, a frame of silence brings out what the encoder still holds.
        if (!sounding && !sounded) {
            return null;
        }
        for (int i = 0; i < mix.length; i++) {
            samples[i] = Frames.clip(mix[i]);
        }
        return encode();
    }

    /** Drops all audio, and frees the codecs. The mixer may be used again. */
    void clear() {
        inputs.forEach(input -> input.queue.close());
        inputs.clear();
        lead = null;
        leaving = null;
        passing = null;
        sounding = false;
        if (encoder != null) {
            encoder.close();
            encoder = null;
        }
    }

    private boolean untouched() {
        return lead != null && inputs.size() == 1 && lead.untouched() && pause.isOpen() && limiter.atRest();
    }

    /** Gives the encoder the audio of the packets that were last passed on, so that it goes on from them. */
    private void catchUpEncoder() {
        if (passing == null) {
            return;
        }
        for (int frames = passing.rewind(SETTLING_FRAMES); frames > 0; frames--) {
            passing.read(samples, Frames.SAMPLES);
            encode();
        }
        passing = null;
    }

    private void dropSpent() {
        for (int i = inputs.size() - 1; i >= 0; i--) {
            Input input = inputs.get(i);
            if (input != lead && input.spent()) {
                inputs.remove(i).queue.close();
                leaving = input == leaving ? null : leaving;
            }
        }
    }

    /** Reports whether any input had a part in the frame. */
    private boolean mixFrame() {
        if (sounding || !inputs.isEmpty()) {
            Arrays.fill(mix, 0);
        }
        if (pause.isClosed()) {
            inputs.forEach(Input::rest);
            return false;
        }
        int heard = 0;
        boolean fading = false;
        for (Input input : inputs) {
            fading |= input.fade.moving();
            input.addTo(mix, samples);
            heard += input.sounded() ? 1 : 0;
        }
        limiter.apply(mix, fading && heard > 1);
        if (!pause.isOpen()) {
            for (int i = 0; i < Frames.SAMPLES; i++) {
                float gain = pause.next();
                mix[2 * i] *= gain;
                mix[2 * i + 1] *= gain;
            }
        }
        return heard > 0;
    }

    private byte[] encode() {
        if (encoder == null) {
            encoder = Frames.OPUS.createEncoder(configuration);
        }
        return encoder.encode(encoderInput.put(0, samples));
    }
}
