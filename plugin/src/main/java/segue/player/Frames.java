package segue.player;

import com.sedmelluq.discord.lavaplayer.format.AudioDataFormat;
import com.sedmelluq.discord.lavaplayer.format.StandardAudioDataFormats;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;

/** Discord's audio format. In this package a count of samples is for one channel, and arrays interleave two. */
final class Frames {
    static final AudioDataFormat OPUS = StandardAudioDataFormats.DISCORD_OPUS;
    static final int MILLIS = 20;
    static final int SAMPLES_PER_MILLI = 48;
    static final int SAMPLES = MILLIS * SAMPLES_PER_MILLI;
    /** What an Opus encoder gives out lags this many samples behind what it takes in. */
    static final int ENCODER_DELAY = 312;

    private Frames() {
    }

    static short clip(double sample) {
        return (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, (int) sample));
    }

    /** Returns room for one frame, of the kind that the native codecs take. */
    static ShortBuffer directBuffer() {
        return ByteBuffer.allocateDirect(2 * SAMPLES * Short.BYTES).order(ByteOrder.nativeOrder()).asShortBuffer();
    }
}
