/** Files of labelled intervals, as people type them and as annotation tools write them, put on a recording's clock. */
package org.sagaimu.readers.internal.labels;
