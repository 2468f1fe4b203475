"""Files that MPXJ turns into MS Project's XML: .mpp, .pod and Primavera's XML."""
