/**
 * Turns files into a dataset. A {@code Layout} parses its files into {@code RawRecording}s; {@code Intake} cuts them
 * at gaps, resamples and labels them in the same way for every layout.
 *
 * <p>To read another layout, implement {@code Layout} and add it to the list in {@code Datasets}.
 */
package org.sagaimu.readers.internal;
