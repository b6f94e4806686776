/** The loop of suggesting windows and recording their labels. */
package org.sagaimu.api.internal.labelling;
