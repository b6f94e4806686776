/** One run that is made for its scores alone, as a trial of a search or a cell of a grid. */
package org.sagaimu.pipeline.internal.measure;
