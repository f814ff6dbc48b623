package segue.player;

import com.sedmelluq.discord.lavaplayer.format.AudioDataFormat;
import com.sedmelluq.discord.lavaplayer.format.transcoder.AudioChunkDecoder;
import com.sedmelluq.discord.lavaplayer.format.transcoder.AudioChunkEncoder;
import com.sedmelluq.discord.lavaplayer.player.AudioConfiguration;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;

/**
 * The format that lavaplayer is asked to make for one deck. It passes for Discord's, so that a source's Opus packets
 * come through as they are. Its encoder makes empty frames, and leaves their samples in {@link #samples}.
 */
final class DeckFormat extends AudioDataFormat implements AudioChunkEncoder {
    private ShortBuffer samples;

    DeckFormat() {
        super(Frames.OPUS.channelCount, Frames.OPUS.sampleRate, Frames.OPUS.chunkSampleCount);
    }

    /**
     * Returns the buffer in which lavaplayer gathers each frame, or null before the first. Between two frames it holds
     * the start of the next, up to its position.
     */
    ShortBuffer samples() {
        return samples;
    }

    void forgetSamples() {
        samples = null;
    }

    @Override
    public byte[] encode(ShortBuffer buffer) {
        samples = buffer;
        return new byte[0];
    }

    @Override
    public void encode(ShortBuffer buffer, ByteBuffer out) {
        samples = buffer;
        out.limit(0);
    }

    @Override
    public void close() {
        // It holds nothing native.
    }

    @Override
    public AudioChunkEncoder createEncoder(AudioConfiguration configuration) {
        return this;
    }

    @Override
    public AudioChunkDecoder createDecoder() {
        return Frames.OPUS.createDecoder();
    }

    @Override
    public String codecName() {
        return Frames.OPUS.codecName();
    }

    @Override
    public byte[] silenceBytes() {
        return Frames.OPUS.silenceBytes();
    }

    @Override
    public int expectedChunkSize() {
        return Frames.OPUS.expectedChunkSize();
    }

    @Override
    public int maximumChunkSize() {
        return Frames.OPUS.maximumChunkSize();
    }

    @Override
    public boolean equals(Object other) {
        return this == other || Frames.OPUS.equals(other);
    }

    @Override
    public int hashCode() {
        return Frames.OPUS.hashCode();
    }
}
