package segue.plugin.loudness;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static segue.plugin.loudness.Signals.cut;
import static segue.plugin.loudness.Signals.peak;
import static segue.plugin.loudness.Signals.tone;

import com.sedmelluq.discord.lavaplayer.filter.AudioPipeline;
import com.sedmelluq.discord.lavaplayer.filter.AudioPipelineFactory;
import com.sedmelluq.discord.lavaplayer.filter.PcmFormat;
import com.sedmelluq.discord.lavaplayer.filter.equalizer.EqualizerFactory;
import com.sedmelluq.discord.lavaplayer.format.AudioDataFormat;
import com.sedmelluq.discord.lavaplayer.format.StandardAudioDataFormats;
import com.sedmelluq.discord.lavaplayer.player.AudioConfiguration;
import com.sedmelluq.discord.lavaplayer.player.AudioPlayerOptions;
import com.sedmelluq.discord.lavaplayer.track.playback.AllocatingAudioFrameBuffer;
import com.sedmelluq.discord.lavaplayer.track.playback.AudioFrame;
import com.sedmelluq.discord.lavaplayer.track.playback.AudioProcessingContext;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The leveller in lavaplayer's own pipeline, on a track that claims to be longer than it is. */
class PipelineTest {
    private static final AudioDataFormat FORMAT = StandardAudioDataFormats.DISCORD_PCM_S16_LE;

    private final Leveller leveller = new Leveller(null, 3_600_000, () -> 0, new Budget(Long.MAX_VALUE));
    private final AudioPlayerOptions options = new AudioPlayerOptions();
    private final List<Long> timecodes = new ArrayList<>();
    private AudioProcessingContext context;
    private AudioPipeline pipeline;

    @BeforeEach
    void start() {
        AudioConfiguration configuration = new AudioConfiguration();
        configuration.setFilterHotSwapEnabled(true);
        options.filterFactory.set(leveller.before(null));
        var frames = new AllocatingAudioFrameBuffer(100_000, FORMAT, null);
        context = new AudioProcessingContext(configuration, frames, options, FORMAT);
        open();
    }

    @Test
    void aChangeOfFiltersKeepsTheGainAndTheAudioAndIsHeardAtOnce() throws Exception {
        feed(tone(-8, 30));
        float[] before = played();
        EqualizerFactory bass = new EqualizerFactory();
        bass.setGain(8, 0.25f);
        options.filterFactory.set(leveller.before(bass));
        feed(tone(-28, 10));
        leveller.finish(context);
        float[] after = played();

        assertEquals(-18, peak(before), 0.1);
        double filtered = peak(cut(after, 0.1, 0.2));
        assertTrue(filtered > -17, "the equalizer was not heard: " + filtered);
        assertEquals(filtered - 20, peak(cut(after, 29, 30)), 0.2);
        assertTimecodes(0, 40_000);
    }

    @Test
    void aSeekDropsWhatIsHeldAndKeepsTheMeasurement() throws Exception {
        feed(tone(-8, 30));
        played();
        timecodes.clear();
        pipeline.seekPerformed(100_000, 99_000);
        feed(tone(-28, 11));
        leveller.finish(context);

        assertEquals(-38, peak(played()), 0.2);
        assertTimecodes(100_000, 110_000);
    }

    @Test
    void theEndIsPlayedThoughThePipelineWasClosed() throws Exception {
        feed(tone(-8, 30.5));
        pipeline.close();
        leveller.finish(context);

        assertEquals(-18, peak(played()), 0.1);
        assertEquals(30_500 / 20, timecodes.size(), 1);
        assertEquals(30_480, timecodes.get(timecodes.size() - 1), 20);
    }

    @Test
    void theNextLinkOfAnOggChainFollowsWhatIsHeld() throws Exception {
        feed(tone(-8, 30));
        open();
        pipeline.seekPerformed(0, 0);
        feed(tone(-8, 5));
        leveller.finish(context);

        assertEquals(35, (double) played().length / Signals.RATE, 0.021);
    }

    private void open() {
        pipeline = AudioPipelineFactory.create(context, new PcmFormat(2, Signals.RATE));
    }

    private void feed(float[] samples) throws InterruptedException {
        pipeline.process(new float[][] {samples, samples}, 0, samples.length);
    }

    /** Empties the frame buffer, and returns its left channel. */
    private float[] played() {
        List<float[]> frames = new ArrayList<>();
        for (AudioFrame frame = context.frameBuffer.provide(); frame != null; frame = context.frameBuffer.provide()) {
            ByteBuffer data = ByteBuffer.wrap(frame.getData()).order(ByteOrder.LITTLE_ENDIAN);
            float[] left = new float[FORMAT.chunkSampleCount];
            for (int i = 0; i < left.length; i++) {
                left[i] = data.getShort(4 * i) / 32768f;
            }
            frames.add(left);
            timecodes.add(frame.getTimecode());
        }
        return Signals.join(frames.toArray(float[][]::new));
    }

    private void assertTimecodes(long from, long to) {
        assertArrayEquals(LongStream.iterate(from, time -> time < to, time -> time + 20).toArray(),
            timecodes.stream().mapToLong(Long::longValue).toArray());
    }
}
