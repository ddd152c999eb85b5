"""The figures. Each module yields Pictures from the measurements that it can use."""
