package org.sagaimu.readers.internal;

import java.io.Serializable;
import java.util.List;

/**
 * The recordings of one user of a manifest, or one recording whose user is not known before it is read.
 *
 * @param recordings the name of each one's first file. None stands for a whole dataset that cannot be read in parts
 * @param stamp changes when their files or their rows of the manifest do
 */
public record Participant(String name, List<String> recordings, String stamp) implements Serializable {}
