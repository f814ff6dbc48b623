/** Brings tracks to one loudness. {@link segue.plugin.loudness.Leveller} is the way in; all audio is 48 kHz stereo. */
package segue.plugin.loudness;
